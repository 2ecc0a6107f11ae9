using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests.Checkpoints;

/// <summary>The program is ended from outside, and the same command goes on to the results of a straight run.</summary>
public class InterruptionTests
{
    private static readonly string[] Exploring = ["explore", Paths.Example("philosophers.iis"), "-D", "N=11", "--engine", "explicit", "--json"];
    private static readonly Lazy<string> Explored = new(() => Excheck.Run(Exploring).Findings());

    [Theory]
    [InlineData(1, "explore philosophers.iis -D N=11")]
    [InlineData(2, "check dining_cryptographers.iis -D N=6 --por none")]
    [InlineData(3, "check tgc.iis -D N=14 --por none --formula G(F(Controller.light==green))")]
    public void A_run_that_is_killed_at_seeded_moments_resumes(int seed, string command)
    {
        string[] arguments = [.. command.Split(' ').Select(word => word.EndsWith(".iis", StringComparison.Ordinal) ? Paths.Example(word) : word), "--json"];
        using Scratch whole = new(), scratch = new();
        Outcome straight = Excheck.Run([.. arguments, "--checkpoint", whole.Folder]);
        long total = Saved.Transitions(whole.Folder);
        var random = new Random(seed);
        List<long> saved = [0];
        for (int kill = 0; kill < 2; kill++)
        {
            long moment = saved[^1] + random.NextInt64(total / 8);
            using var run = new RunningProcess(RunningProcess.Program, [.. arguments, "--checkpoint", scratch.Folder, "--checkpoint-interval", "0.002"]);
            run.WaitUntil(() => Saved.Transitions(scratch.Folder) > Math.Min(moment, total - 1));
            Thread.Sleep(random.Next(5));
            run.Kill();
            run.Finish();
            saved.Add(Saved.Transitions(scratch.Folder));
        }

        Outcome resumed = Excheck.Run([.. arguments, "--checkpoint", scratch.Folder]);

        Assert.InRange(saved[1], 1, total - 1);
        Assert.Contains("resuming from a checkpoint", resumed.Error, StringComparison.Ordinal);
        Assert.Equal(straight.Findings(), resumed.Findings());
        Assert.Equal(Excheck.Run([.. arguments, "--engine", "explicit"]).Findings(), resumed.Findings());
    }

    [SkippableFact]
    public void A_terminal_that_closes_leaves_a_checkpoint_and_the_reports()
    {
        using var scratch = new Scratch();
        string check = $"excheck check {Paths.Example("tgc.iis")} -D N=40 --por none --checkpoint saved --junit out.xml --timeout 60";

        // Killing the program that holds the terminal hangs it up.
        scratch.Shell($"""
            {Scratch.Tool("script")} -qc 'exec {check}' /dev/null > /dev/null &
            until ls saved/*.search; do sleep 0.05; done; kill -KILL $!
            for i in $(seq 600); do test -s out.xml && break; sleep 0.05; done
            """);

        Assert.Contains("interrupted", scratch.Read("out.xml"), StringComparison.Ordinal);
        Assert.True(Saved.Transitions(scratch["saved"]) > 0);
    }

    [Theory]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public void A_request_to_end_saves_before_the_interval_is_over(string signal)
    {
        using var scratch = new Scratch();
        using var run = new RunningProcess(RunningProcess.Program, [.. Exploring, "-D", "N=14", "--checkpoint", scratch.Folder]);
        run.WaitUntil(() => Directory.EnumerateFiles(scratch.Folder, "*.search").Any());
        Outcome rival = Excheck.Run([.. Exploring, "-D", "N=14", "--checkpoint", scratch.Folder]);
        run.Signal(signal);

        Assert.Equal(3, run.Finish().Code);
        Assert.True(Saved.Transitions(scratch.Folder) > 0);
        Assert.Equal(2, rival.Code);
        Assert.Contains("used by another process", rival.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_run_that_met_the_memory_limit_goes_on_with_more()
    {
        using var scratch = new Scratch();
        using var run = new RunningProcess(RunningProcess.Program, [.. Exploring, "--checkpoint", scratch.Folder, "--max-memory", "52M"]);

        Assert.Equal(3, run.Finish().Code);
        Assert.True(Saved.Transitions(scratch.Folder) > 0);
        Assert.Equal(Explored.Value, Excheck.Run([.. Exploring, "--checkpoint", scratch.Folder]).Findings());
    }

    [Fact]
    public void A_graph_that_met_the_memory_limit_is_saved_with_all_its_edges()
    {
        using var scratch = new Scratch();
        string[] arguments =
            ["check", Paths.Example("tgc.iis"), "-D", "N=17", "--por", "none", "--formula", "AG EF Controller.light == green", "--checkpoint", scratch.Folder];
        using var run = new RunningProcess(RunningProcess.Program, [.. arguments, "--checkpoint-interval", "100000", "--max-memory", "100M"]);

        Assert.Equal(3, run.Finish().Code);
        Assert.InRange(Saved.Transitions(scratch.Folder), 1_000_000, Saved.Logs(scratch.Folder).Single().Length / sizeof(int));
    }

    /// <summary>A limit on the size of files stands in for a full disk. The runtime's own double mapping of code would break that limit too.</summary>
    [Fact]
    public void A_disk_that_fills_loses_nothing_already_saved()
    {
        const string Limited = "trap '' XFSZ; ulimit -f 2000; DOTNET_EnableWriteXorExecute=0 exec \"$0\" \"$@\"";
        using var scratch = new Scratch();
        using var run =
            new RunningProcess("sh", ["-c", Limited, RunningProcess.Program, .. Exploring, "--checkpoint", scratch.Folder, "--checkpoint-interval", "0.002"]);
        Outcome cramped = run.Finish();
        long kept = Saved.Logs(scratch.Folder).Single().Length;
        Outcome resumed = Excheck.Run([.. Exploring, "--checkpoint", scratch.Folder]);

        Assert.Contains("the checkpoint cannot be saved", cramped.Error, StringComparison.Ordinal);
        Assert.InRange(kept, 100_000, 2000 * 1024);
        Assert.Contains("resuming from a checkpoint", resumed.Error, StringComparison.Ordinal);
        Assert.All([cramped, resumed], outcome => Assert.Equal(Explored.Value, outcome.Findings()));
    }
}
