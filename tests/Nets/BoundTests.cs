using ExplicitCheck.Models;
using ExplicitCheck.Tests.Cli;
using static ExplicitCheck.Tests.Nets.NetCases;

namespace ExplicitCheck.Tests.Nets;

public class BoundTests
{
    [Fact]
    public void Sums_that_never_grow_give_the_tightest_bounds_of_the_state_equation()
    {
        Net net = PnmlReader.Read(new SourceText("net", Pnml("a=5 b c d", "halve: a a > b", "triple: b > c c c", "pump: c > c d")));
        Assert.Equal([5, 2, 7, null], PlaceBounds.Of(net));
    }

    [Fact]
    public void A_guess_that_is_too_small_is_widened_in_every_engine()
    {
        // The dead transition hides the bound from the state equation.
        LoadedModel net = Net("fuel=40 out key", "burn: fuel > out out", "cheat: key > key out");
        Assert.Equal((BoundKind.Guessed, 3), (net.Model.Variables[1].Bound, net.Model.Variables[1].Domain.High));
        Assert.All(Ways, way =>
        {
            Assert.Equal(41, Checker.Explore(net, way).States);
            Assert.Equal([Verdict.Holds, Verdict.Fails, Verdict.Holds],
                Array.ConvertAll(["G out <= 80", "G out <= 79", "F out == 80"], formula => net.VerdictOf(formula, way)));
        });
    }

    [Fact]
    public void An_unbounded_net_is_unknown_and_names_the_growing_place()
    {
        string net = Pnml("idle=1 busy heap", "start: idle > busy", "finish: busy > idle heap");
        Assert.All(Ways, way =>
        {
            RunResult run = Checker.Check(LoadedModel.Parse(net, "net.pnml").WithSpecs([], ["G heap <= 1000000"]), way)[0].Run;
            Assert.Equal(
                (Verdict.Unknown, "the net is unbounded: the place heap grows each time that start, finish fire"), (run.Verdict, run.Reason!.Split(';')[0]));
        });
        Assert.All(["explore", "check", "compare"], command =>
        {
            Outcome outcome = Excheck.RunOn(net, command, ["--format", "pnml", .. command == "check" ? (string[])["--formula", "G heap <= 1000000"] : []]);
            Assert.Equal((3, true), (outcome.Code, outcome.Output.Contains("the place heap grows", StringComparison.Ordinal)));
        });
    }

    [Fact]
    public void A_count_past_the_limit_is_unknown_and_never_wraps()
    {
        string net = Document("""
            <place id='fuel'><initialMarking><text>3</text></initialMarking></place><place id='out'/><transition id='t'/>
            <arc source='fuel' target='t'/><arc source='t' target='out'><inscription><text>1000000000000</text></inscription></arc>
            """);
        Exploration found = Checker.Explore(LoadedModel.Parse(net, "net.pnml"), Plain);
        Assert.False(found.IsComplete);
        Assert.StartsWith("the place out grows past the limit", found.Reason);
    }

    [Fact]
    public void Random_nets_behave_as_the_token_game_without_bounds_does()
    {
        int bounded = 0, widened = 0;
        for (int seed = 0; seed < 80; seed++)
        {
            var random = new Random(seed);
            string text = RandomPnml(random);
            LoadedModel net = LoadedModel.Parse(text, "net.pnml");
            Exploration found = Checker.Explore(net, Plain);
            if (Markings(PnmlReader.Read(new SourceText("net", text)), limit: 2_000) is not { } markings)
            {
                Assert.True(found.Reason?.StartsWith("the net is unbounded", StringComparison.Ordinal), $"seed {seed}");
                continue;
            }

            Assert.Equal((seed, markings.Count), (seed, found.States));
            Variable[] overfull = [.. net.Model.Variables.Where(place => markings.Any(marking => marking[place.Index] > place.Domain.High))];
            Assert.All(overfull, place => Assert.Equal(BoundKind.Guessed, place.Bound));
            (bounded, widened) = (bounded + 1, widened + Math.Min(1, overfull.Length));

            long most = markings.Max(marking => marking[0] + marking[1]);
            LoadedModel asked =
                net.WithSpecs([], [$"G p0 + p1 <= {most}", $"G p0 + p1 < {most}", "G !deadlock", "G F enabled(t0)", "AG EF p1 > 0", "EF AX false"]);
            IReadOnlyList<Comparison> comparisons = Checker.Compare(asked, Plain);
            Assert.All(comparisons, comparison => Assert.True(comparison.Agree, $"seed {seed}: {comparison.Formula}"));
            Assert.Equal([Verdict.Holds, Verdict.Fails, AsVerdict(found.Deadlocks == 0)], comparisons.Take(3).Select(comparison => comparison.Runs[0].Verdict));
            Assert.Equal(AsVerdict(found.Deadlocks > 0), comparisons[^1].Runs[0].Verdict);
        }

        Assert.True(bounded > 40 && widened > 5, $"{bounded} bounded nets, {widened} widened");
    }
}
