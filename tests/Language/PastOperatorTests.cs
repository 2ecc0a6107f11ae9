namespace ExplicitCheck.Tests.Language;

public class PastOperatorTests
{
    private const string Door = """
        var open : bool = false;
        agent Porter[i in 1..2] {
          var turns : 0..2 = 0;
          action set[wide in 0..1] when turns < 2 && open != (wide == 1) { open = wide == 1; turns = turns + 1; }
        }
        agent Guest { observes open; var inside : bool = false; action enter when open && !inside { inside = true; } }
        agent Clock { var time : 0..3 = 0; action tick when time < 3 { time = time + 1; } }

        """;

    [Theory]
    [InlineData("!fired(set) && !previously(true) && historically(!open) && !once(open)", true)]
    [InlineData("G (fired(set[1]) -> open && previously(!open))", true)]
    [InlineData("G (fired(Porter.set) <-> exists(i in 1..2: fired(Porter[i].set[*])))", true)]
    [InlineData("G (fired(Porter[1].set[0]) -> once(fired(Porter[1].set[1])))", false)]
    [InlineData("G (open <-> since(!fired(set[0]), fired(set[1])))", true)]
    [InlineData("G (enabled(enter) <-> open && !Guest.inside)", true)]
    [InlineData("G (count(i in 1..2: once(fired(Porter[i].set))) == count(i in 1..2: Porter[i].turns > 0))", true)]
    [InlineData("G (Guest.inside -> K(Guest, once(open)))", true)]
    [InlineData("G (once(open) -> K(Guest, once(open)))", false)]
    [InlineData("EF G fired(tick)", true)]
    public void Both_engines_give_the_verdict(string formula, bool holds) => Assert.All([Engine.Explicit, Engine.Bdd], engine =>
        Assert.Equal(holds ? Verdict.Holds : Verdict.Fails, Check(formula, new CheckOptions { Engine = engine }).Verdict));

    [Theory]
    [InlineData("spec s: fired(knock);", "unknown action 'knock'")]
    [InlineData("spec s: fired(set[2]);", "there is no action set[2]")]
    [InlineData("spec s: fired(Guest.tick);", "there is no action Guest.tick")]
    [InlineData("spec s: since(open);", "'since' takes two conditions")]
    [InlineData("spec s: once(F open);", "no future operator")]
    [InlineData("spec s: once(3);", "bool")]
    [InlineData("spec s: K(Porter[once(true) ? 1 : 2], open);", "the run so far")]
    [InlineData("agent Late { action go when once(open) { } }", "'once' may stand only in a spec")]
    public void A_misuse_is_an_error(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => LoadedModel.Parse(Door + text)).Diagnostics[0].Message, StringComparison.Ordinal);

    [Fact]
    public void A_models_own_definition_wins() =>
        Assert.Equal(Verdict.Holds, Checker.Check(LoadedModel.Parse(Door + "def once(p) = !p; spec s: once(open);"))[0].Run.Verdict);

    [Fact]
    public void Evidence_has_the_users_words_and_no_monitor()
    {
        Evidence evidence = Check("G (open -> historically(Clock.time == 0))", new CheckOptions { Reduction = Reduction.None }).Evidence!;

        Assert.Equal("open -> historically(Clock.time == 0) is false after 2 steps.", evidence.Summary);
        Assert.Equal(5, evidence.Run!.Start.Count);
        Assert.DoesNotContain(evidence.Run.Steps.SelectMany(step => step.Changes), change => change.Variable.Contains('(', StringComparison.Ordinal));
    }

    [Fact]
    public void Only_the_spec_that_needs_a_monitor_pays_for_it_and_it_is_still_reduced()
    {
        var model = LoadedModel.Parse(
            Door + "spec plain: AG EF true; spec past: G (Guest.inside -> once(fired(Porter[1].set)) || once(Porter[2].turns == 1));");
        RunResult[] whole = [.. Checker.Check(model, new CheckOptions { Engine = Engine.Explicit, Reduction = Reduction.None }).Select(spec => spec.Run)];

        Assert.Equal(Checker.Explore(model).States, whole[0].States);
        Assert.True(4 * Checker.Check(model, new CheckOptions { Engine = Engine.Explicit })[1].Run.States <= whole[1].States);
    }

    [Fact]
    public void An_operand_that_faults_in_any_reachable_state_is_a_model_fault() => Assert.All([Engine.Explicit, Engine.Bdd], engine => Assert.Equal(
        5, Assert.Throws<ModelFaultException>(() => Check("once(6 / (3 - Clock.time) > 0)", new CheckOptions { Engine = engine })).Trace.Start.Count));

    [Fact]
    public void An_agent_of_a_synchronous_model_fires_the_action_that_it_picks()
    {
        var model = LoadedModel.Parse(
            """
            Agent Lamp
              Vars: lit : boolean; end Vars
              Actions = {press, wait};
              Protocol: Other : {press, wait}; end Protocol
              Evolution: lit = true if Action = press; end Evolution
            end Agent
            Evaluation on if Lamp.lit = true; end Evaluation
            InitStates Lamp.lit = false; end InitStates
            Formulae EF on; end Formulae
            """,
            "lamp.ispl").WithSpecs([], ["AG (on <-> once(fired(Lamp.press)))", "AG (on -> fired(press))"]);

        Assert.All([Engine.Explicit, Engine.Bdd], engine =>
            Assert.Equal([Verdict.Holds, Verdict.Fails], Checker.Check(model, new CheckOptions { Engine = engine }).Select(spec => spec.Run.Verdict)));
    }

    private static RunResult Check(string formula, CheckOptions options) => Checker.Check(LoadedModel.Parse(Door).WithSpecs([], [formula]), options)[0].Run;
}
