using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Language;

namespace ExplicitCheck.Tests.Logic;

/// <summary>The solver for one until against the product search, on graphs large enough for each of its ways.</summary>
public class UntilTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(int.MaxValue)]
    public void The_solver_finds_the_states_that_the_product_search_finds(int sweeps)
    {
        foreach (int seed in Seeds.Take(24))
        {
            var random = new Random(seed);
            using StateGraph graph = RandomSteps(random);
            var structure = new Structure(graph, graph.IsComplete);
            foreach ((double throughShare, double goalShare) in new[] { (1, 0.001), (0.9, 0.01), (0.99, 0.4), (0.5, 0.5), (1, 0) })
            {
                StateSet through = Some(graph, random, throughShare), goal = Some(graph, random, goalShare);
                Assert.True(
                    UntilSolver.Solve(structure, through, goal, isUniversal: false, sweeps).SameAs(WithRun(graph, through, goal, true)), $"seed {seed}");
                Assert.True(UntilSolver.Solve(structure, through, goal, isUniversal: true, sweeps).Complement()
                    .SameAs(WithRun(graph, through, goal, false)), $"seed {seed}");
            }
        }
    }

    [Fact]
    public void A_run_to_a_goal_is_as_short_as_that_of_the_product_search()
    {
        int longest = 0;
        foreach (int seed in Seeds.Take(24))
        {
            var random = new Random(seed);
            using StateGraph graph = RandomSteps(random);
            StateSet through = Some(graph, random, 0.9), goal = Some(graph, random, 0.01), within = WithRun(graph, through, goal, true);
            foreach (int start in within.Members().Take(5))
            {
                int[] path = [.. graph.RunWithin([start], within, goal).States.Select(state => graph.Find(graph.Compiled.Stored(state)))];
                Assert.Equal(new WitnessSearch(Product(graph, through, goal, true).Swept()).From([start]).States.Count, path.Length);
                Assert.True(path[0] == start && goal[path[^1]] && path[..^1].All(state => through[state]), $"seed {seed}");
                longest = Math.Max(longest, path.Length);
            }
        }

        Assert.True(longest > 5 || !Seeds.AreMany);
    }

    /// <summary>Jumps in both directions, with deadlocks, steps that change nothing and parallel edges. One graph in three is partial.</summary>
    private static StateGraph RandomSteps(Random random)
    {
        int size = random.Next(2, 9000);
        IEnumerable<string> actions = Enumerable.Range(0, random.Next(1, 4)).Select(i =>
            $"action a{i} when x % {random.Next(2, 40)} != 1 {{ x = (x * {random.Next(1, 4)} + {random.Next(3) * random.Next(size)}) % {size}; }}");
        StateGraph graph = Graphs.Start(Iis.Read($"var x : 0..{size - 1} = 0; agent P {{ action up when x < {size - 1} && x != {random.Next(size)} {{ x = x + 1; }} {string.Join(' ', actions)} }}"));
        new GraphSearch(graph).Run(random.Next(3) == 0 ? size / 2 : long.MaxValue);
        return graph;
    }

    private static StateSet Some(StateGraph graph, Random random, double share) => StateSet.Where(graph, _ => random.NextDouble() < share, inParallel: false);

    private static StateSet WithRun(StateGraph graph, StateSet through, StateSet goal, bool truth) =>
        StateSet.Where(graph, Product(graph, through, goal, truth).HasRun, inParallel: false);

    private static ProductSearch Product(StateGraph graph, StateSet through, StateSet goal, bool truth)
    {
        Formula left = new Atom(Expressions.Is(graph.Model.Variables[0], 0)), right = new Atom(Expressions.Is(graph.Model.Variables[0], 1));
        StateSet Surely(Formula operand, bool value) => !value ? Surely(operand, true).Complement() : operand == left ? through : goal;
        return new ProductSearch(new PathProperty(graph, new Until(left, right), truth, Surely), new GraphSteps(graph), FairnessTables.None(graph));
    }
}
