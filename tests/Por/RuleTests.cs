using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Por;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Por;

/// <summary>Each test waives one rule, sees the wrong answer that the rule prevents, and sees the audit name the breach.</summary>
public class RuleTests
{
    [Fact]
    public void Line_17_of_the_paper_loses_a_rival_that_is_disabled_for_now()
    {
        Needs(Rules.EnablingSets, "disabled_rival", "neverMeet", Reduction.Ample, "C1");
        Assert.Equal(3, Search(Cases.Small("disabled_rival", "neverMeet").Model, Reduction.Ample, Rules.EnablingSets).States);
    }

    [Theory]
    [InlineData("reader_writer", "neverZero")]
    [InlineData("moving_index", "neverFirst")]
    public void Without_commutation_in_C1_one_order_is_lost(string model, string spec) => Needs(Rules.Commutation, model, spec, Reduction.Ample, "C1");

    [Theory]
    [InlineData("ignoring", "neverDone", Reduction.Ample)]
    [InlineData("ignoring", "canBeDone", Reduction.Stubborn)]
    [InlineData("safety_proviso", "answered", Reduction.Stubborn)]
    [InlineData("ignored_goal", "neverDone", Reduction.Stubborn)]
    [InlineData("ignored_goal", "neverDone", Reduction.Auto)]
    public void Without_C2_an_agent_is_put_off_for_ever(string model, string spec, Reduction reduction) => Needs(Rules.Proviso, model, spec, reduction, "C2");

    [Theory]
    [InlineData(Reduction.Ample)]
    [InlineData(Reduction.Stubborn)]
    public void Without_C3_a_visible_order_is_lost(Reduction reduction) =>
        Needs(Rules.Invisibility, "visible_order", "leftFirst", reduction, reduction == Reduction.Ample ? "C3" : "goal");

    [Theory]
    [InlineData("knower_moves", "knowsAtStart")]
    [InlineData("observed_moves", "knowsAtStart")]
    public void Without_CJ_an_agent_knows_too_much(string model, string spec) => Needs(Rules.LocalStates, model, spec, Reduction.Ample, "CJ");

    [Theory]
    [InlineData("openWhenLit")]
    [InlineData("knownClosed")]
    public void Without_C4_a_choice_is_made_early(string spec) => Needs(Rules.SingleEvent, "branching_choice", spec, Reduction.Stubborn, "C4");

    [Fact]
    public void Without_an_invisible_event_the_idle_run_is_lost() => Needs(Rules.InvisibleKept, "idle_for_ever", "lights", Reduction.Stubborn, "C3");

    [Fact]
    public void Without_all_visible_events_one_overtakes_another() => Needs(Rules.VisibleOrder, "visible_rival", "neverSecond", Reduction.Stubborn, "C3");

    [Fact]
    public void A_reduction_changes_what_comes_next() => Needs(Rules.NoNext, "next_operator", "mayLightNext", Reduction.Ample, condition: null);

    [Fact]
    public void The_last_step_is_visible_to_deadlock() => Needs(Rules.DeadlockVisible, "deadlock_atom", "litOnlyAtEnd", Reduction.Ample, "C3");

    [Fact]
    public void A_fairness_condition_is_visible() => Needs(Rules.Justice, "fair_order", "lights", Reduction.Stubborn, "C3");

    [Fact]
    public void Enabling_a_fair_agent_early_hides_its_starvation() => Needs(Rules.FairGroups, "starved_by_order", "served", Reduction.Stubborn, "fairness");

    [Fact]
    public void A_fair_agent_must_get_its_turn_though_nothing_sees_it() => Needs(Rules.FairTurns, "unseen_turn", "lights", Reduction.Stubborn, "C2");

    [Fact]
    public void A_set_on_a_cycle_is_steered_to_the_faults() => Needs(Rules.FaultsAreGoals, "fault_behind_cycle", "lights", Reduction.Stubborn, "faults");

    [Fact]
    public void Without_traps_a_fault_in_a_guard_is_hidden() => Needs(Rules.GuardFaults, "hidden_fault", "s", Reduction.Ample, "faults");

    [Fact]
    public void An_event_that_cures_a_fault_depends_on_it() => Needs(Rules.StatementFaults, "cured_statement", "untouched", Reduction.Ample, "faults");

    [Theory]
    [InlineData(Reduction.Ample)]
    [InlineData(Reduction.Stubborn)]
    [InlineData(Reduction.Auto)]
    public void The_fault_of_an_atom_is_visible(Reduction reduction) => Needs(Rules.AtomFaults, "faulty_atom", "large", reduction, "faults");

    [Theory]
    [InlineData(Reduction.Stubborn)]
    [InlineData(Reduction.Auto)]
    public void Without_a_proviso_faults_must_be_goals(Reduction reduction) => Needs(Rules.FaultsAreGoals, "hidden_fault", "s", reduction, "faults");

    [Fact]
    public void A_search_for_knowledge_goes_on_past_its_goal() => Needs(Rules.PastTheGoal, "past_the_goal", "inDoubt", Reduction.Auto, "goal");

    [Fact]
    public void Look_alikes_are_goals_too() => Needs(Rules.LookAlikes, "unseen_premise", "knowsOnTheLeft", Reduction.Auto, "goal");

    /// <param name="condition">What the audit must name; null for a spec that allows no reduction, which leaves nothing to audit by.</param>
    private static void Needs(Rules rule, string name, string spec, Reduction reduction, string? condition)
    {
        Model model = Cases.Small(name, spec).Model;
        bool? truth = UnlessFault(() => new ReferenceChecker(model).Holds(model.Specs[0].Formula));

        Outcome sound = Search(model, reduction, Rules.None), weakened = Search(model, reduction, rule);

        Assert.Equal((truth, null), (sound.Holds, sound.Breach));
        Assert.NotEqual(truth, weakened.Holds);
        Assert.NotNull(weakened.Holds);
        Assert.Equal(condition, weakened.Breach);
    }

    private static Outcome Search(Model model, Reduction reduction, Rules waived)
    {
        (Formula spec, var compiled, var budget) = (model.Specs[0].Formula, new CompiledModel(model), new Budget());
        ReductionPlan plan = new ReductionPlanner(compiled, budget, waived).Plan(SpecProfile.Of(spec), reduction, explain: false);
        ReductionPlan sound = new ReductionPlanner(compiled, budget).Plan(SpecProfile.Of(spec), reduction, explain: false);
        using var graph = new StateGraph(compiled, hasEvents: true, budget);
        bool? holds = UnlessFault(() => plan.Start(graph).Run() && new GraphCheck(graph).Decide(spec, isFinished: true)!.Holds);
        return new Outcome(holds, graph.Count, holds is null || sound.Demands is null ? null : Audit.Of(graph, sound.Demands, sound.Goals)?.Condition);
    }

    private static bool? UnlessFault(Func<bool> decide)
    {
        try
        {
            return decide();
        }
        catch (FaultException)
        {
            return null;
        }
    }

    /// <param name="Holds">Null for a model fault.</param>
    private sealed record Outcome(bool? Holds, int States, string? Breach);
}
