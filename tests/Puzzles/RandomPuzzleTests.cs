using ExplicitCheck.Checking;
using ExplicitCheck.Models;

namespace ExplicitCheck.Tests.Puzzles;

/// <summary>Every search against a plain one that shares nothing with the reader or the engines.</summary>
public class RandomPuzzleTests
{
    private const int Cells = 4, Values = 4, Puzzles = 48;

    [Fact]
    public void Every_search_finds_the_length_that_a_plain_one_does()
    {
        HashSet<int?> lengths = [];
        for (int seed = 0; seed < Puzzles; seed++)
        {
            var random = new Random(seed);
            Rule[] rules = [.. Enumerable.Range(0, 2).Select(_ => new Rule(random.Next(Values), random.Next(3), random.Next(3), random.Next(7)))];
            int[] goal = [.. Enumerable.Range(0, random.Next(1, Cells + 1)).Select(_ => random.Next(Values))];
            string text = $"Init {{ int(2)[{Cells}] a; a.fill(0); }} Goals {{ {string.Concat(goal.Select((value, i) => $"Goal(a[{i}] == {value});"))} }} "
                + $"Rules {{ reference i = pick(0..{Cells - 1}); {string.Concat(rules.Select(rule => rule.Text))} }}";
            LoadedModel model = PlanSolver.WithGoal(LoadedModel.Parse(text, "random.puma"), null);
            int? length = Shortest(rules, goal);
            lengths.Add(length);
            foreach (PuzzleSteering? steering in (PuzzleSteering?[])[null, .. Enum.GetValues<PuzzleSteering>()])
            {
                var symbolic = new PuzzleOptions
                {
                    Steering = steering
                    ?? default,
                    SimplifiesFrontier = (seed & 1) != 0,
                    IsPartitioned = (seed & 2) != 0,
                    Sifts = (seed & 4) != 0
                };
                Solution solution = PlanSolver.Solve(model, new CheckOptions { Engine = steering is null ? Engine.Explicit : Engine.Bdd }, symbolic);
                Assert.Equal((seed, steering, length is not null, length), (seed, steering, solution.IsSolvable!.Value, solution.Plan?.Steps.Count));
            }
        }

        Assert.Contains(null, lengths);
        Assert.InRange(lengths.Count, 6, Puzzles);
    }

    private static int? Shortest(Rule[] rules, int[] goal)
    {
        List<int[]> level = [new int[Cells]];
        HashSet<string> seen = [string.Concat(level[0])];
        for (int depth = 0; level.Count > 0; depth++)
        {
            if (level.Exists(state => state.Take(goal.Length).SequenceEqual(goal)))
            {
                return depth;
            }

            level = [.. level.SelectMany(state => rules.SelectMany(rule => rule.Successors(state))).Where(state => seen.Add(string.Concat(state)))];
        }

        return null;
    }

    private sealed record Rule(int Barred, int Watched, int Written, int Taken)
    {
        public string Text => $"Rule(!(a[i + {Watched}] == {Barred})) {{ a[i] = a[i] - {Taken}; a[i + {Written}] = a[i] + a[i + {Written}] + 1; }}";

        public IEnumerable<int[]> Successors(int[] state) => Enumerable.Range(0, Cells - Watched).Where(i => state[i + Watched] != Barred).Select(i =>
            state.Select((value, cell) => (cell == i + Written ? state[i] + value + 1 : cell == i ? value - Taken : value) & (Values - 1)).ToArray());
    }
}
