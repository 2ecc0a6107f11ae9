using System.Diagnostics;
using System.Text;
using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests;

/// <summary>A program in a process of its own, for tests that need signals or limits. It is killed if the test leaves it running.</summary>
internal sealed class RunningProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly Task<string> output;
    private readonly StringBuilder error = new();

    public RunningProcess(string program, params IEnumerable<string> arguments)
    {
        process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        output = process.StandardOutput.ReadToEndAsync();
        process.ErrorDataReceived += (_, line) =>
        {
            lock (error)
            {
                error.Append(line.Data).Append(line.Data is null ? "" : "\n");
            }
        };
        process.BeginErrorReadLine();
    }

    /// <summary>The path of the command-line program.</summary>
    public static string Program { get; } = Path.Combine(AppContext.BaseDirectory, "excheck");

    public int Id => process.Id;

    public string Error
    {
        get
        {
            lock (error)
            {
                return error.ToString();
            }
        }
    }

    /// <summary>Fails if the process ends first.</summary>
    public void WaitUntil(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(2))
        {
            Assert.True((!process.HasExited && clock.Elapsed < Patience) || condition(), $"The awaited moment never came. {Error}");
        }
    }

    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -s {name} {Id}"]);
        kill.WaitForExit();
    }

    /// <summary>With SIGKILL.</summary>
    public void Kill() => process.Kill();

    public Outcome Finish()
    {
        Assert.True(process.WaitForExit(Patience), $"The process did not end. {Error}");
        process.WaitForExit();
        return new Outcome(process.ExitCode, output.Result, Error);
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit(Patience);
        process.Dispose();
    }
}
