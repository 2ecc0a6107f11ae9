using ExplicitCheck.Checking;
using ExplicitCheck.Por;

namespace ExplicitCheck.Tests.Por;

/// <summary>The models in examples/conditions state the wrong verdict that each rule prevents. Here the audit must name the breach.</summary>
public class RuleTests
{
    [Theory]
    [InlineData("C1", "disabled_rival", "neverMeet", "C1", Reduction.Ample, Reduction.Stubborn, Reduction.Auto)]
    [InlineData("C2", "ignoring", "neverDone", "C2", Reduction.Ample, Reduction.Stubborn, Reduction.Auto)]
    [InlineData("C2", "safety_proviso", "answered", "C2", Reduction.Stubborn)]
    [InlineData("C3", "visible_order", "leftFirst", "C3", Reduction.Ample, Reduction.Stubborn, Reduction.Auto)]
    [InlineData("CJ", "knower_moves", "knowsAtStart", "CJ", Reduction.Ample, Reduction.Stubborn, Reduction.Auto)]
    [InlineData("C4", "branching_choice", "openWhenLit", "C4", Reduction.Ample, Reduction.Stubborn, Reduction.Auto)]
    [InlineData("enabling-sets", "disabled_rival", "neverMeet", "C1", Reduction.Ample)]
    [InlineData("commutation", "moving_index", "neverFirst", "C1", Reduction.Ample)]
    [InlineData("invisible-event", "idle_for_ever", "lights", "C3", Reduction.Stubborn)]
    [InlineData("visible-order", "visible_rival", "neverSecond", "C3", Reduction.Stubborn)]
    [InlineData("visible-deadlock", "deadlock_atom", "litOnlyAtEnd", "C3", Reduction.Ample)]
    [InlineData("no-next", "next_operator", "mayLightNext", "none", Reduction.Ample)]
    [InlineData("visible-fairness", "fair_order", "lights", "C3", Reduction.Stubborn)]
    [InlineData("fair-enabling", "starved_by_order", "served", "fairness", Reduction.Stubborn)]
    [InlineData("fair-turns", "unseen_turn", "lights", "C2", Reduction.Stubborn)]
    [InlineData("guard-faults", "hidden_fault", "s", "faults", Reduction.Ample)]
    [InlineData("statement-faults", "cured_statement", "untouched", "faults", Reduction.Ample)]
    [InlineData("atom-faults", "faulty_atom", "large", "faults", Reduction.Ample, Reduction.Stubborn, Reduction.Auto)]
    [InlineData("fault-goals", "fault_behind_cycle", "lights", "faults", Reduction.Stubborn)]
    [InlineData("past-the-goal", "past_the_goal", "inDoubt", "goal", Reduction.Auto)]
    [InlineData("look-alikes", "unseen_premise", "knowsOnTheLeft", "goal", Reduction.Auto)]
    public void The_audit_names_the_breach(string rule, string name, string spec, string condition, params Reduction[] reductions) =>
        Assert.All(reductions, reduction => Assert.Equal(
            condition, Checker.Check(Cases.Small(name, spec), Cases.Options(reduction, audit: true) with { Waived = [rule] })[0].Run.Breach?.Condition));

    [Fact]
    public void Every_rule_has_a_name() =>
        Assert.Equal(Enum.GetValues<Rules>().Aggregate((all, rule) => all | rule), Waiver.All.Aggregate(Rules.None, (all, waiver) => all | waiver.Rules));

    [Fact]
    public void An_unknown_rule_is_refused() => Assert.Throws<ArgumentException>(() => new CheckOptions { Waived = ["C9"] });
}
