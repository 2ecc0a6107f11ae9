using static ExplicitCheck.Tests.Library.Examples;

namespace ExplicitCheck.Tests.Library;

public class ExplorationTests
{
    private const string Endless = "agent P[i in 1..3] { var n : 0..100000 = 0; action up when n < 100000 { n = n + 1; } } spec small: G P[1].n < 200000;";

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void The_counts_do_not_depend_on_the_threads(int threads)
    {
        CheckOptions options = Unreduced with { Threads = threads };
        Exploration ring = Checker.Explore(Load("leader_ring", 8), options), diners = Checker.Explore(Load("dining_cryptographers", 6), options);

        Assert.All([2, 3, 8, 15], n => Assert.Equal((1L << (n - 1)) * (n + 2), Checker.Explore(Load("tgc", n), options).States));
        Assert.Equal((90_814, 1), (ring.States, ring.Deadlocks));
        Assert.Equal((326_592, 326_592 * 4, 7 * 64), (diners.States, diners.Transitions, diners.Deadlocks));
    }

    [Fact]
    public void A_search_past_its_memory_is_unknown() =>
        AssertStopped(Unreduced with { MaximumMemory = GC.GetTotalMemory(false) + (60 << 20) }, "memory limit", default);

    [Fact]
    public void A_search_past_its_time_is_unknown() => AssertStopped(Unreduced with { Timeout = TimeSpan.FromMilliseconds(50) }, "time limit", default);

    [Fact]
    public void A_cancelled_search_is_unknown() => AssertStopped(Unreduced, "interrupted", new CancellationToken(canceled: true));

    [Fact]
    public void A_fault_behind_freed_states_comes_with_its_run()
    {
        LoadedModel model = LoadedModel.Parse("""
            agent P[i in 1..20] { var done : bool = false; action finish when !done { done = true; } }
            agent Q { var n : 0..1 = 0; action overflow when forall(i in 1..20: P[i].done) { n = 2 - n; } }
            """);

        ModelFaultException fault = Assert.Throws<ModelFaultException>(() => Checker.Explore(model, Unreduced));

        Assert.Equal((2, 20), (fault.Diagnostic.Line, fault.Trace.Steps.Count));
    }

    private static void AssertStopped(CheckOptions options, string reason, CancellationToken cancellation)
    {
        LoadedModel model = LoadedModel.Parse(Endless);
        Exploration exploration = Checker.Explore(model, options, cancellation);
        RunResult[] runs = [.. Checker.Check(model.WithSpecs(["small"], ["G F P[1].n < 200000"]), options, cancellation).Select(result => result.Run)];

        Assert.False(exploration.IsComplete);
        Assert.Contains(reason, exploration.Reason);
        Assert.All(runs, run => Assert.Equal(Verdict.Unknown, run.Verdict));
        Assert.All(runs, run => Assert.Contains(reason, run.Reason));
    }
}
