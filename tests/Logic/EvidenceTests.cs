using ExplicitCheck.Checking;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Language;

namespace ExplicitCheck.Tests.Logic;

public class EvidenceTests
{
    private const string Pair = """
        agent Busy { var on : bool = false; action flip { on = !on; } }
        agent Slow { var done : bool = false; action finish when !done && GUARD { done = true; } }
        spec s: F Slow.done;
        """;

    [Fact]
    public void A_safety_failure_is_a_shortest_finite_run_from_the_best_initial_state()
    {
        Run run = Decide("var x : 0..9; init x < 4; agent P { action step when x < 9 { x = x + 1; } action leap when x == 3 { x = 8; } } spec s: G (x == 8 -> X x == 8);").Explanation!.Run!;
        Assert.Equal([3, 8, 9], run.States.Select(state => state[0]));
        Assert.Null(run.LoopStart);
    }

    [Fact]
    public void A_liveness_failure_is_a_lasso_without_idle_laps_and_names_who_is_starved()
    {
        Decision decision =
            Decide(Pair.Replace("GUARD", "true", StringComparison.Ordinal).Replace("F Slow.done", "X X X F G Slow.done", StringComparison.Ordinal));
        Assert.Equal((2, 0), (decision.Explanation!.Run!.Steps.Count, decision.Explanation.Run.LoopStart));
        Assert.Contains("`fairness weak Slow;`", Assert.Single(decision.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("true", "", false)]
    [InlineData("true", "fairness weak Slow;", true)]
    [InlineData("Busy.on", "fairness weak Slow;", false)]
    [InlineData("Busy.on", "fairness strong Slow;", true)]
    [InlineData("Busy.on", "fairness Slow.done;", true)]
    public void Each_kind_of_fairness_excludes_its_own_runs(string guard, string fairness, bool holds) =>
        Assert.Equal(holds, Decide(Pair.Replace("GUARD", guard, StringComparison.Ordinal) + fairness).Holds);

    [Fact]
    public void Fairness_reads_what_is_enabled_and_not_what_a_reduction_kept()
    {
        Model model = Iis.Read(Pair.Replace("GUARD", "true", StringComparison.Ordinal) + "fairness weak Slow;");
        using StateGraph graph = Graphs.Whole(model);
        int flip = model.Events.Single(@event => @event.Label == "flip").Index;
        graph.SetEdges(0, [graph.Successors(0)[graph.Events(0).IndexOf(flip)]], [flip], Expansion.Reduced);
        Assert.True(Graphs.Decide(graph, model.Specs[0].Formula)!.Holds);
    }

    [Fact]
    public void An_initial_state_without_a_fair_run_is_warned_of()
    {
        Decision decision = Decide("var x : bool; agent P { action idle; } fairness x; spec s: G x;");
        Assert.True(decision.Holds);
        Assert.StartsWith("no fair run starts in the initial state with x = false", Assert.Single(decision.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void False_common_knowledge_is_a_shortest_chain()
    {
        Explanation chain = Decide("""
            var n : 0..4 = 0;
            agent P { var a : 0..2 = 0; action up when n % 2 == 1 { n = n + 1; a = a + 1; } }
            agent Q { var b : 0..2 = 0; action up when n % 2 == 0 && n < 4 { n = n + 1; b = b + 1; } }
            spec s: CK({P, Q}, n < 3);
            """).Explanation!;
        Assert.Equal(["P", "Q", "P"], chain.LookAlikes.Select(link => link.Agents[0].Name));
    }

    [Fact]
    public void More_conditions_than_fit_a_word_are_all_met()
    {
        const string Ring = "const N = 70; var at : 1..N = 1; agent P[i in 1..N] { action pass when at == i { at = i % N + 1; } action keep when at == i; } fairness strong P[*];";
        Assert.Equal(70, Decide(Ring + "spec s: !forall(i in 1..N: G F at == i);").Explanation!.Descendants()
            .Max(node => node.Run?.States.DistinctBy(state => state[0]).Count()));
        Assert.False(Decide(Ring + "spec s: E (forall(i in 1..N: G F at == i) && F G at != 70);").Holds);
    }

    [Fact]
    public void A_long_chain_needs_no_deep_stack_and_no_round_for_each_state()
    {
        Model model = Iis.Read("""
            const N = 300000; var x : 0..N = 0; agent P { action up { x = (x + 1) % N; } }
            spec s: G F x == 0 && nu(Y: AX Y && mu(Z: x == N - 1 || AX Z));
            """);
        using StateGraph graph = Graphs.Whole(model, new Budget(timeout: TimeSpan.FromMinutes(2)));
        Assert.True(Graphs.Decide(graph, model.Specs[0].Formula)!.Holds);
    }

    [Theory]
    [InlineData("G F x == 0")]
    [InlineData("mu(Z: x == 9 || AX Z)")]
    [InlineData("<<P>> F x == 9")]
    public void An_interrupted_check_has_no_verdict(string formula)
    {
        using var interrupt = new CancellationTokenSource();
        Model model = Iis.Read($"var x : 0..9 = 0; agent P {{ action up {{ x = (x + 1) % 10; }} }} spec s: {formula};");
        using StateGraph graph = Graphs.Whole(model, new Budget(cancellation: interrupt.Token));
        interrupt.Cancel();
        Assert.Throws<LimitException>(() => Graphs.Decide(graph, model.Specs[0].Formula));
    }

    [Fact]
    public void A_limit_cuts_the_evidence_and_leaves_the_verdict()
    {
        using var interrupt = new CancellationTokenSource();
        Model model = Iis.Read("var x : 0..9 = 0; agent P { action up { x = (x + 1) % 10; } } spec s: G x < 9;");
        using StateGraph graph = Graphs.Whole(model, new Budget(cancellation: interrupt.Token));
        Decision decision = new GraphCheck(graph).Decide(model.Specs[0].Formula)!;
        Assert.Equal(9, Justification.Of(model, decision, graph.Budget).Evidence!.Run!.Steps.Count);
        interrupt.Cancel();
        Justification cut = Justification.Of(model, decision, graph.Budget);
        Assert.Equal((false, null, "the counterexample was cut (interrupted); the verdict stands"), (decision.Holds, cut.Evidence, cut.Cut));
        Assert.Equal([cut.Cut!], cut.Warnings);
    }

    private static Decision Decide(string text)
    {
        Model model = Iis.Read(text);
        using StateGraph graph = Graphs.Whole(model);
        return Graphs.Decide(graph, model.Specs[0].Formula)!;
    }
}
