using ExplicitCheck.Checking;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests.Checkpoints;

public class ResumptionTests
{
    private static readonly string Kept = Path.Combine(Paths.Root, "tests", "Checkpoints");

    [Fact]
    public void Random_checks_that_are_cut_short_again_and_again_agree_with_the_reference()
    {
        var findings = new Findings();
        int resumptions = 0;
        foreach (int seed in Seeds.Take(24))
        {
            using var scratch = new Scratch();
            var sample = RandomCase.From(Family.All[seed % Family.All.Count], seed);
            Trial trial = Trial.Of(sample).Enlarged(sample.Text, states: 20_000);
            if (trial.HasFault || trial.Verdicts.Contains(null))
            {
                continue;
            }

            Way way = Way.Check(Engine.Explicit, seed / Family.All.Count % 2 == 0 ? Reduction.None : Reduction.Auto, threads: 2);

            // With the long interval the edges of an unreduced graph are put off.
            TimeSpan interval = seed % 3 == 0 ? TimeSpan.FromDays(1) : TimeSpan.FromMilliseconds(20);
            CheckOptions options = way.Options! with { Checkpoint = new(scratch.Folder) { Interval = interval } };
            for (int milliseconds = 2 + (seed % 3); milliseconds < 40; milliseconds *= 2)
            {
                Checker.Check(trial.Model, options with { Timeout = TimeSpan.FromMilliseconds(milliseconds) });
            }

            options = options with { Notify = message => resumptions += message.StartsWith("resuming", StringComparison.Ordinal) ? 1 : 0 };

            // The second run finds every search finished.
            for (int run = 0; run < 2; run++)
            {
                findings.Try(seed, $"resumed, {way.Name}", sample.Text, trial, one => one.Check(way with { Options = options }));
            }
        }

        findings.AssertNone();
        Assert.True(!Seeds.AreMany || resumptions > 24);
    }

    /// <summary>These files were written by the first release with their format, with work left to do. They must never be written anew.</summary>
    [Theory]
    [InlineData("Format1", "explore", 1)]
    [InlineData("Format1", "check", 2)]
    [InlineData("Format2", "explore", 1)]
    [InlineData("Format2", "check", 2)]
    public void A_checkpoint_of_each_format_opens_and_so_does_what_is_added_to_it(string format, string command, int searches)
    {
        using var scratch = new Scratch();
        Array.ForEach(Directory.GetFiles(Path.Combine(Kept, format, command)), file => File.Copy(file, scratch[Path.GetFileName(file)]));
        string[] arguments = [command, Path.Combine(Kept, "Format1", "model.iis"), "--por", "none", "--json"];

        for (int run = 0; run < 2; run++)
        {
            Outcome resumed = Excheck.Run([.. arguments, "--checkpoint", scratch.Folder]);

            Assert.Equal(searches, resumed.Error.Split("resuming from a checkpoint").Length - 1);
            Assert.Equal(Excheck.Run([.. arguments, "--engine", "explicit"]).Findings(), resumed.Findings());
        }
    }

    [Fact]
    public void States_that_were_saved_in_another_layout_are_packed_anew()
    {
        static Model With(long top) => LoadedModel.Parse($"var a : -3..{top}; var b : bool; var c : 5..{top};").Model;
        Model narrow = With(9), wide = With(1L << 50);
        StateLayout before = new(narrow), after = new(wide);
        using var scratch = new Scratch();
        using var log = new LogFile(scratch.Folder, new LogEntry("0"));
        var writer = new LogWriter(log, narrow, before);
        var batch = new StateBatch(new StateCodec(narrow, before));
        batch.Add(before.Pack([-2, 1, 7]));
        batch.Add(before.Pack([9, 0, 5]));
        writer.States(batch.Count, batch.Bytes);
        writer.Mark(default);

        using var reader = new LogReader(log, wide, after, new Budget());

        Assert.True(reader.MoveNext());
        Assert.Equal([.. after.Pack([-2, 1, 7]), .. after.Pack([9, 0, 5])], reader.States().ToArray());
    }

    [Fact]
    public void A_fault_after_resuming_comes_with_its_run()
    {
        using var scratch = new Scratch();
        LoadedModel model = LoadedModel.Parse("agent P { var n : 0..50 = 0; action up { n = n + 1; } }");
        var options = new CheckOptions { Checkpoint = new(scratch.Folder) };

        string[] runs = [.. Enumerable.Range(0, 2).Select(_ => Assert.Throws<ModelFaultException>(() => Checker.Explore(model, options)).Trace)
            .Select(run => $"{run.Steps.Count}")];

        Assert.Equal(["50", "50"], runs);
        Assert.Equal(50, Saved.Transitions(scratch.Folder));
    }

    [Theory]
    [InlineData("--por", "ample", "the reduced search for")]
    [InlineData("--engine", "bdd", "the work of the BDD engine cannot be saved")]
    public void What_cannot_be_saved_says_that_it_starts_again(string option, string value, string notice)
    {
        using var scratch = new Scratch();

        Outcome outcome = Excheck.Run("check", Paths.Example("tgc.iis"), option, value, "--checkpoint", scratch.Folder);

        Assert.Contains(notice, outcome.Error, StringComparison.Ordinal);
    }
}
