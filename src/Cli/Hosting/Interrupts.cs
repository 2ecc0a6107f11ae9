using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ExplicitCheck.Cli;

/// <summary>Turns Ctrl-C, SIGTERM and SIGHUP into a request to stop. A second signal ends the process at once.</summary>
internal sealed class Interrupts : IDisposable
{
    /// <summary>Wrappers such as <c>timeout</c> signal both the process and its group: that is one request, not two.</summary>
    private const int EchoMilliseconds = 100;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration interrupt;
    private readonly PosixSignalRegistration terminate;
    private readonly PosixSignalRegistration hangUp;
    private long firstSignal;

    public Interrupts()
    {
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
        hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, OnSignal);
    }

    public CancellationToken Token => source.Token;

    /// <summary>Leaves the token's source alone, since a handler may still be running.</summary>
    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
        hangUp.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        context.Cancel = true;
        long first = Interlocked.CompareExchange(ref firstSignal, Stopwatch.GetTimestamp(), 0);
        if (first == 0)
        {
            source.Cancel();
        }
        else if (context.Signal != PosixSignal.SIGHUP && Stopwatch.GetElapsedTime(first).TotalMilliseconds > EchoMilliseconds)
        {
            // A hang-up is never impatience: the terminal and the shell each send one.
            Environment.Exit((int)ExitCode.Unknown);
        }
    }
}
