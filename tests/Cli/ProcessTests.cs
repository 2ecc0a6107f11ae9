using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace ExplicitCheck.Tests.Cli;

/// <summary>What only a real process can show.</summary>
public class ProcessTests
{
    private static readonly string Endless = $"check '{Paths.Example("tgc.iis")}' -D N=40 --engine explicit --por none";

    [SkippableFact]
    public async Task An_interrupt_leaves_the_spec_unknown()
    {
        using var scratch = new Scratch();

        // Reading the model from a pipe shows when the program is far enough to handle signals.
        scratch.Shell("mkfifo model.iis");
        using Process process = scratch.Start("exec excheck check model.iis -D N=40 --engine explicit --por none --json --timeout 100");
        scratch.Shell($"cat '{Paths.Example("tgc.iis")}' > model.iis; kill -TERM {process.Id}");
        string output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();

        Assert.Equal(3, process.ExitCode);
        Assert.Contains("interrupted", output);
    }

    [SkippableTheory]
    [InlineData("")]
    [InlineData("--formula 'AG EF inTunnel(1)'")]
    public void The_memory_limit_holds_for_the_whole_process(string options)
    {
        const int LimitMegabytes = 160;
        using var scratch = new Scratch();
        string measure =
            "import resource, subprocess, sys; code = subprocess.call(sys.argv[1:]); print(code, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)";
        Skip.IfNot(OperatingSystem.IsLinux(), "the peak is read as Linux reports it");

        string output = scratch.Shell($"{Scratch.Tool("python3")} -c '{measure}' excheck {Endless} {options} --max-memory {LimitMegabytes}M").Output;
        Match end = Regex.Match(output, @"(\d+) (\d+)\n$");

        Assert.Contains("memory limit", output);
        Assert.Equal("3", end.Groups[1].Value);
        Assert.InRange(int.Parse(end.Groups[2].Value, CultureInfo.InvariantCulture) / 1024, LimitMegabytes / 2, LimitMegabytes * 6 / 5);
    }

    [SkippableFact]
    public void Progress_shows_on_a_terminal_and_nowhere_else()
    {
        using var scratch = new Scratch();
        Skip.IfNot(OperatingSystem.IsLinux(), "script takes other options elsewhere");

        Outcome terminal = scratch.Shell($"TERM=xterm {Scratch.Tool("script")} -qec \"stty cols 100; excheck {Endless} --timeout 3\" /dev/null");
        Outcome piped = scratch.Shell($"excheck {Endless} --timeout 0.3");

        Assert.Matches(@" MB  0:0\d", terminal.Output);
        Assert.Equal((3, ""), (piped.Code, piped.Error));
        Assert.DoesNotContain('\e', piped.Output);
    }
}
