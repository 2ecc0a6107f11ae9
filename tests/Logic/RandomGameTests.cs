using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Logic;

public class RandomGameTests
{
    [Theory]
    [InlineData(Strategies.PerfectInformation)]
    [InlineData(Strategies.ImperfectInformation)]
    public void Reduced_and_unreduced_search_agree_with_trying_every_strategy(Strategies strategies)
    {
        List<RunResult> runs =
            [.. Seeds.Take(40).SelectMany(seed => Agree(new RandomGame(seed).Interleaved(), "game.iis", strategies, [Reduction.None, Reduction.Stubborn]))];
        int reduced = runs.Count(run => run.Reduction != Reduction.None);
        Assert.True(strategies == Strategies.ImperfectInformation ? reduced > 50 || !Seeds.AreMany : reduced == 0, $"{reduced} runs were reduced");
    }

    [Theory]
    [InlineData(Strategies.PerfectInformation)]
    [InlineData(Strategies.ImperfectInformation)]
    public void A_maze_is_won_exactly_if_some_strategy_wins_it(Strategies strategies)
    {
        List<RunResult> runs = [.. Seeds.Take(30).SelectMany(seed => Agree(new RandomGame(seed).Maze(), "maze.iis", strategies, [Reduction.None]))];
        (int won, int lost) = (runs.Count(run => run.Evidence?.Strategy?.Count > 1), runs.Count(run => run.Verdict == Verdict.Fails));
        Assert.True((won > 20 && lost > 20) || !Seeds.AreMany, $"{won} won, {lost} lost");
    }

    [Fact]
    public void Uniform_strategies_in_a_synchronous_model_agree_with_trying_every_one()
    {
        List<RunResult> runs =
            [.. Seeds.Take(25).SelectMany(seed => Agree(new RandomGame(seed).Synchronous(), "game.ispl", Strategies.ImperfectInformation, [Reduction.None]))];
        Assert.True(runs.CountBy(run => run.Verdict).Count(verdict => verdict.Value > 15) == 2 || !Seeds.AreMany);
    }

    [Fact]
    public void The_clause_solver_agrees_with_a_truth_table_as_clauses_come()
    {
        const int Variables = 12;
        foreach (int seed in Seeds.Take(60))
        {
            var random = new Random(seed);
            var solver = new ClauseSolver(new Budget());
            int[] literals = [.. Enumerable.Range(0, Variables).Select(i => solver.NewVariable(preferred: i % 2 == 0))
                .SelectMany(literal => new[] { literal, ClauseSolver.Not(literal) })];
            List<int> solutions = [.. Enumerable.Range(0, 1 << Variables)];
            while (solutions.Count > 0)
            {
                int[] clause = random.GetItems(literals, random.Next(20) == 0 ? 2 : 4);
                int assumption = literals[random.Next(literals.Length)];
                solver.Add(clause);
                solutions.RemoveAll(bits => !clause.Any(literal => Meets(bits, literal)));
                bool isSolved = solver.Solve(assumption);
                Assert.Equal(solutions.Exists(bits => Meets(bits, assumption)), isSolved);
                Assert.True(
                    !isSolved || (solver.IsTrue(assumption) && solutions.Contains(Enumerable.Range(0, Variables).Sum(i => solver.IsTrue(2 * i) ? 1 << i : 0))));
            }
        }

        static bool Meets(int bits, int literal) => (bits >> (literal >> 1) & 1) != (literal & 1);
    }

    private static IEnumerable<RunResult> Agree(string text, string name, Strategies strategies, Reduction[] reductions)
    {
        LoadedModel loaded = LoadedModel.Parse(text, name, new LoadOptions { Strategies = strategies });
        var reference = new StrategyReference(loaded.Model);
        IReadOnlyList<SpecResult>[] results =
            [.. reductions.Select(reduction => Checker.Check(loaded, new CheckOptions { Engine = Engine.Explicit, Reduction = reduction, Threads = 1 }))];
        foreach ((int i, Spec spec) in loaded.Model.Specs.Index())
        {
            bool isBeyond =
                spec.Formula.Descendants().Any(part => part is Coalition { IsUniform: false } && !part.Children[0].Children.All(Formulas.IsStateFormula));
            Verdict expected = isBeyond ? Verdict.Unknown : Expected(reference, spec.Formula) ?? results[0][i].Run.Verdict;
            foreach (RunResult run in results.Select(result => result[i].Run))
            {
                Assert.True(run.Verdict == expected, $"{spec.Name} is {run.Verdict} under {run.Reduction} ({run.Reason}) in\n{text}");
                if (spec.Formula is Coalition coalition && expected == Verdict.Holds && !coalition.Path.Descendants().Any(part => part is Coalition))
                {
                    Assert.True(reference.IsWonBy(coalition, run.Evidence!.Strategy!), $"the strategy for {spec.Name} under {run.Reduction} loses in\n{text}");
                }

                yield return run;
            }
        }
    }

    private static Verdict? Expected(StrategyReference reference, Formula formula)
    {
        try
        {
            return reference.Holds(formula) ? Verdict.Holds : Verdict.Fails;
        }
        catch (TooManyStatesException)
        {
            return null;
        }
    }
}
