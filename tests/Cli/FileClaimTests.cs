namespace ExplicitCheck.Tests.Cli;

/// <summary>No output replaces an input or another output, and nothing counts as written that may not be on the disk.</summary>
public class FileClaimTests
{
    private const string Model = "const N = 2; agent P { var x : 0..N = 0; action up when x < N { x = x + 1; } } spec s: G P.x < N;";

    /// <summary>Lists what is synced, and fails for the names that end as FAILING does.</summary>
    private const string Shim = """
        #include <errno.h>
        #include <stdio.h>
        #include <stdlib.h>
        #include <string.h>
        #include <unistd.h>
        int fsync(int file) {
          char link[64], name[4096] = {0}, *failing = getenv("FAILING");
          sprintf(link, "/proc/self/fd/%d", file);
          ssize_t length = readlink(link, name, sizeof name - 1);
          fprintf(stderr, "synced %s\n", name);
          if (!failing || strcmp(name + length - strlen(failing), failing)) return 0;
          errno = ENOSPC;
          return -1;
        }
        """;

    [SkippableTheory]
    [InlineData("check m.iis --properties p.xml --junit p.xml", "the file of --properties")]
    [InlineData("export m.iis --to dot --properties p.xml -o ./sub/../p.xml", "the file of --properties")]
    [InlineData("check m.iis --cluster 127.0.0.1:1 --certificate p.xml --report p.xml", "the file of --certificate")]
    [InlineData("check m.iis --junit hard", "the model")]
    [InlineData("solve m.iis --report deep/up", "the model")]
    [InlineData("check m.iis --report sub/in/new --junit deep/new", "the file of --report")]
    [InlineData("check m.iis --report new --junit dangling", "the file of --report")]
    [InlineData("compare m.iis --sweep N=1..2 --csv new --plot new", "the file of --csv")]
    [InlineData("check m.iis --checkpoint sub --junit sub/manifest", "a file of the checkpoint")]
    [InlineData("check m.iis --checkpoint new --junit new", "a file of the checkpoint")]
    [InlineData("explore m.iis --checkpoint saved", "the model")]
    [InlineData("check m.iis --report p.xml >> p.xml", "standard output")]
    [InlineData("mcmas -c 2 -p sub sub/formula1.info", "the model")]
    public void An_output_that_is_another_file_is_refused_and_nothing_is_touched(string command, string role)
    {
        using var scratch = new Scratch();
        scratch.Write("m.iis", Model);
        const string Listing = "find . -printf '%p %y\\n' -type f -exec cksum {} + | sort";
        string before = scratch.Shell(
            "mkdir -p sub/in saved; echo properties > p.xml; ln m.iis hard; ln -s sub/in deep; ln -s ../../m.iis sub/in/up; ln -s new dangling; "
            + $"ln -s ../m.iis saved/manifest.new; cp '{Paths.Example("ferry.ispl")}' sub/formula1.info; {Listing}").Output;

        Outcome outcome = scratch.Shell($"excheck {command}");

        Assert.Equal(2, outcome.Code);
        Assert.EndsWith($": it is {role}\n", outcome.Error);
        Assert.Equal(before, scratch.Shell(Listing).Output);
    }

    [SkippableFact]
    public void A_device_may_take_several_outputs()
    {
        Skip.If(OperatingSystem.IsWindows());
        Assert.Equal(1, Excheck.RunOn(Model, "check", "--junit", "/dev/null", "--report", "/dev/null").Code);
    }

    [Fact]
    public void The_simulator_saves_again_but_not_over_the_run_that_it_replays()
    {
        using var scratch = new Scratch();
        string model = scratch.Write("m.iis", Model), saved = scratch.Write("run.json", Excheck.Run("check", model, "--json").Output);

        Outcome outcome = Excheck.Type($"save {scratch["mine"]}\nsave {scratch["mine"]}\nsave {saved}\n", "simulate", model, "--replay", saved);

        Assert.Equal($"excheck: error: cannot write {saved}: it is the file of --replay\n", outcome.Error);
        Assert.Contains("\"specs\"", scratch.Read("run.json"));
    }

    [Fact]
    public void A_name_that_cannot_be_made_is_refused_before_the_model_is_read()
    {
        using var scratch = new Scratch();
        Assert.StartsWith("excheck: error: cannot write", Excheck.RunOn("no model", "export", "--to", "dot", "-o", scratch[new string('n', 300)]).Error);
    }

    [SkippableFact]
    public void A_failed_sync_is_reported_and_replaces_nothing()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        using var scratch = new Scratch();
        scratch.Write("m.iis", Model);
        scratch.Shell($"{Scratch.Tool("gcc")} -shared -fPIC -o shim.so {scratch.Write("shim.c", Shim)}");
        Outcome Run(string prefix, string arguments) => scratch.Shell($"{prefix} LD_PRELOAD=$PWD/shim.so excheck {arguments}");

        scratch.Write("out.xml", "old");
        Outcome output = Run("FAILING=", "check m.iis --junit out.xml");
        Assert.Equal((2, "old"), (output.Code, scratch.Read("out.xml")));
        Assert.Contains("No space left on device", output.Error);
        Assert.Matches($"synced .*/.excheck-.*\nsynced .*/{Path.GetFileName(scratch.Folder)}\n$", Run("", "export m.iis --to dot -o out.dot").Error);

        Assert.Equal(2, Run("FAILING=", "explore m.iis --checkpoint refused").Code);
        Assert.False(File.Exists(scratch["refused/manifest"]));
        Assert.Contains("the checkpoint cannot be saved: No space left on device", Run("FAILING=.search", "explore m.iis --checkpoint empty").Error);
        Assert.Equal(0, Checkpoints.Saved.Transitions(scratch["empty"]));
        Assert.Matches("synced .*/manifest.new\n(synced .*/good\n)+$", Run("", "explore m.iis --checkpoint good").Error);
    }
}
