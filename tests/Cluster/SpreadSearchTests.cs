using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Checkpoints;
using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests.Cluster;

public class SpreadSearchTests
{
    private static readonly CheckOptions Unreduced = new() { Engine = Engine.Explicit, Reduction = Reduction.None };
    private static readonly LoadedModel Cryptographers = Example("dining_cryptographers.iis", 4)
        .WithSpecs([], ["G !deadlock", .. Example("dining_cryptographers.iis", 4).Model.Specs.Take(1).Select(spec => spec.Text)]);

    [Fact]
    public void Random_models_agree_with_the_reference()
    {
        string[] families = ["goals", "goals", "faults", "wide", "channels"];
        Reduction[] reductions = [Reduction.None, Reduction.Auto, Reduction.Stubborn, Reduction.Ample];
        var findings = new Findings();
        int verdicts = 0;
        foreach (int seed in Seeds.Take(100))
        {
            var sample = RandomCase.From(Family.Named(families[seed % families.Length]), seed);
            CheckOptions options = new WorkersInProcess(1 + (seed % 3), threads: seed % 7 == 0 ? 2 : 1)
                .Serve(new CheckOptions { Reduction = reductions[seed % reductions.Length] });
            var way = new Way($"on workers, {options.Reduction}", options);
            Trial trial = WithoutEdges(seed % 19 == 0 ? Trial.Of(sample).Enlarged(sample.Text, states: 40_000) : Trial.Of(sample));
            findings.Try(seed, way.Name, sample.Text, trial, one => one.Explore(options) ?? one.Check(way));
            verdicts += trial.Agreed.Count;
        }

        findings.AssertNone();
        Assert.True(!Seeds.AreMany || verdicts > 150);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void A_worker_that_dies_at_seeded_moments_changes_no_result(bool hasCheckpoint, bool comesBackEmpty)
    {
        var undisturbed = new WorkersInProcess(3);
        string straight = Results(undisturbed.Serve(Unreduced));
        Assert.Equal(Results(Unreduced), straight);
        var random = new Random(hasCheckpoint ? 1 : 2);
        List<string> notices = [];
        for (int death = 0; death < 6; death++)
        {
            using var scratch = new Scratch();
            var workers = new WorkersInProcess(3) { FatalCall = random.Next(4, undisturbed.Calls - 3), ComesBackEmpty = comesBackEmpty };
            CheckpointOptions? checkpoint = hasCheckpoint ? new(scratch.Folder) { Interval = TimeSpan.FromMilliseconds(5) } : null;

            Assert.Equal(straight, Results(workers.Serve(Unreduced with { Checkpoint = checkpoint, Notify = notices.Add })));
        }

        Assert.Equal(6, notices.Count(notice => notice.StartsWith("a worker was lost", StringComparison.Ordinal)));
        Assert.Equal(hasCheckpoint, notices.Exists(notice => notice.StartsWith("resuming", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_dropped_call_starts_the_search_again_on_the_same_workers()
    {
        List<string> notices = [];

        string results = Results(new WorkersInProcess(2) { DroppedCall = 9 }.Serve(Unreduced with { Notify = notices.Add }));

        Assert.Equal(Results(Unreduced), results);
        Assert.StartsWith("dropped; the search starts again", notices[0], StringComparison.Ordinal);
        Assert.StartsWith("2 workers sent", notices[1], StringComparison.Ordinal);
    }

    [Fact]
    public void A_checkpoint_passes_between_one_process_and_any_number_of_workers()
    {
        using var scratch = new Scratch();
        CheckOptions saving = Unreduced with { Checkpoint = new(scratch.Folder) };
        List<long> saved = [];
        foreach ((int count, int lastCall) in ((int, int)[])[(2, 20), (3, 60)])
        {
            using var interruption = new CancellationTokenSource();
            var workers = new WorkersInProcess(count) { Interruption = (lastCall, interruption) };
            Assert.All(Checker.Check(Cryptographers, workers.Serve(saving), interruption.Token), result => Assert.Equal(Verdict.Unknown, result.Run.Verdict));
            saved.Add(Saved.Transitions(scratch.Folder));
        }

        Assert.True(saved[0] > 0 && saved[1] > saved[0], string.Join(' ', saved));
        Assert.Equal(Results(Unreduced), Results(saving));
        Assert.Equal(Results(Unreduced), Results(new WorkersInProcess(4).Serve(saving)));
    }

    /// <summary>A local search saves in the middle of a level that has more than a million states.</summary>
    [Fact]
    public void Workers_go_on_from_the_middle_of_a_level()
    {
        LoadedModel model = LoadedModel.Parse("var n : 1..1100000; agent P { var up : bool = false; action rise when !up && n % 1000 == 0 { up = true; } }");
        using var scratch = new Scratch();
        CheckOptions saving = Unreduced with { Checkpoint = new(scratch.Folder) };
        using (var checkpoint = Checking.Checkpoint.Open(saving.Checkpoint!, model.Model, specs: null, Reduction.None, notify: null))
        {
            (var compiled, var budget) = (new CompiledModel(model.Model), new Budget());
            using var search = new ReachabilitySearch(compiled, budget, threads: 1, keepsRuns: true);
            search.Journal = Checking.LevelJournal.For(checkpoint, compiled, budget, [], Reduction.None);
            search.Advance();
        }

        Assert.InRange(Saved.Logs(scratch.Folder).Single().Position.Next, 1, 1_099_999);

        Exploration spread = Checker.Explore(model, new WorkersInProcess(2).Serve(saving)), again = Checker.Explore(model, saving);

        Assert.All([spread, again], found =>
            Assert.Equal((true, 1_101_100, 1100, 1_100_000), (found.IsComplete, (int)found.States, (int)found.Transitions, (int)found.Deadlocks)));
    }

    [Fact]
    public void A_spec_that_needs_edges_is_unknown_and_says_why()
    {
        var workers = new WorkersInProcess(2);

        RunResult run = Checker.Check(Example("philosophers.iis", 3).WithSpecs(["fed"]), workers.Serve(Unreduced)).Single().Run;

        Assert.Equal((Verdict.Unknown, 0), (run.Verdict, workers.Calls));
        Assert.Contains("only deadlocks, invariants and knowledge invariants", run.Reason, StringComparison.Ordinal);
    }

    private static LoadedModel Example(string name, int size) =>
        LoadedModel.Load(Paths.Example(name), new LoadOptions { Constants = new Dictionary<string, string> { ["N"] = $"{size}" } });

    private static string Results(CheckOptions options) =>
        string.Join("; ", Checker.Check(Cryptographers, options).Select(result => result.Run)
            .Select(run => $"{run.Verdict} {run.States} {run.Transitions} {run.Reason}"));

    private static Trial WithoutEdges(Trial trial)
    {
        Models.Model model = trial.Model.Model;
        bool hasOneStart = Models.InitialStates.Of(model).Take(2).Count() == 1;
        int[] kept = [.. Enumerable.Range(0, model.Specs.Count)
            .Where(spec => ReachabilityQuestion.Of(model, SpecProfile.Of(model.Specs[spec]), () => hasOneStart) is not null)];
        return trial with
        {
            Model = trial.Model.WithSpecs(kept.Select(spec => model.Specs[spec].Name)),
            Verdicts = [.. kept.Select(spec => trial.Verdicts[spec])]
        };
    }
}
