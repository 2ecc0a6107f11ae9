using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Por;
using ExplicitCheck.Tests.Language;

namespace ExplicitCheck.Tests.Explicit;

public class ExpanderTests
{
    public static TheoryData<string, Reduction, bool> Searches => new()
    {
        { "levels", Reduction.None, false },
        { "levels", Reduction.None, true },
        { "levels", Reduction.Stubborn, false },
        { "graph", Reduction.None, false },
        { "graph", Reduction.None, true },
        { "graph", Reduction.Stubborn, false },
        { "graph", Reduction.Ample, false },
    };

    /// <summary>The smallest object has 24 bytes. What is allowed here pays for buffers, and for a depth-first search's growing arrays.</summary>
    [Theory]
    [MemberData(nameof(Searches))]
    public void A_search_allocates_nothing_per_state(string search, Reduction reduction, bool isWide)
    {
        (long States, long Bytes) small = Measure(Counters(40, isWide), search, reduction), large = Measure(Counters(80, isWide), search, reduction);

        Assert.InRange(large.States - small.States, 200_000, 5_000_000);
        Assert.InRange((large.Bytes - small.Bytes) / (double)(large.States - small.States), -1, reduction == Reduction.Ample ? 20 : 4);
    }

    [Theory]
    [InlineData(Reduction.None, 1)]
    [InlineData(Reduction.None, 2)]
    [InlineData(Reduction.Ample, 1)]
    [InlineData(Reduction.Stubborn, 1)]
    public void A_graph_that_runs_out_of_numbers_ends_at_a_limit(Reduction reduction, int threads)
    {
        var compiled = new CompiledModel(Counters(80, isWide: false));
        using var graph = new StateGraph(compiled, hasEvents: false, new Budget(), threads);
        graph.Store.MostNumbered = 200_000;

        LimitException limit = Assert.Throws<LimitException>(() => Plan(compiled, spec: 1, reduction).Start(graph).Run());

        Assert.Equal("a state graph holds at most 200,000 states", limit.Message);
        Assert.InRange(graph.Store.Count, 180_000, 200_000);
    }

    [Fact]
    public void A_table_over_more_edges_than_32_bits_count_ends_at_a_limit() =>
        Assert.Contains("2,147,483,591", Assert.Throws<LimitException>(() => new Budget().NewArray<int>(1L << 32)).Message);

    /// <summary>The specs see the three counters, and a reduction can leave out the interleavings of the fourth agent.</summary>
    private static Model Counters(int size, bool isWide) => Iis.Read($$"""
        agent P[i in 1..3] { var n : 1..{{(isWide ? 1L << 40 : size)}} = 1; action up when n < {{size}} { n = n + 1; } }
        agent Q { var done : bool = false; action finish when !done { done = true; } }
        spec invariant: G (P[1].n + P[2].n + P[3].n) % 7 != 3;
        spec response: G F P[1].n + P[2].n + P[3].n != 7;
        """);

    private static ReductionPlan Plan(CompiledModel compiled, int spec, Reduction reduction) =>
        new ReductionPlanner(compiled, new Budget()) { IsPaced = false }.Plan(SpecProfile.Of(compiled.Model.Specs[spec].Formula), reduction, explain: false);

    private static (long States, long Bytes) Measure(Model model, string search, Reduction reduction)
    {
        var compiled = new CompiledModel(model);
        ReductionPlan plan = Plan(compiled, search == "levels" ? 0 : 1, reduction);
        Assert.Equal(reduction == Reduction.None, plan.Kind == Reduction.None);
        using var graph = new StateGraph(compiled, hasEvents: true, new Budget());
        ReachabilityQuestion[] questions = [.. ReachabilityQuestion.Of(model, SpecProfile.Of(model.Specs[0].Formula), () => true)!];
        using var check = new InvariantCheck(compiled, questions, new Budget(), threads: 1, reduction == Reduction.None ? null : plan.NewSelector);
        long before = GC.GetAllocatedBytesForCurrentThread();
        if (search == "levels")
        {
            check.Search.Finish();
        }
        else
        {
            plan.Start(graph).Run();
        }

        return (Math.Max(graph.Count, check.Search.Store.Count), GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
