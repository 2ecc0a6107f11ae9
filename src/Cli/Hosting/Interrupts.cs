using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ExplicitCheck.Cli;

/// <summary>Turns Ctrl-C, SIGTERM and SIGHUP into a request to stop. A second signal ends the process at once.</summary>
internal sealed class Interrupts : IDisposable
{
    /// <summary>Wrappers such as <c>timeout</c> signal both the process and its group: that is one request, not two.</summary>
    private const int EchoMilliseconds = 100;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstSignal;

    public Interrupts() => registrations = [Register(PosixSignal.SIGINT), Register(PosixSignal.SIGTERM), Register(PosixSignal.SIGHUP)];

    public CancellationToken Token => source.Token;

    /// <summary>Leaves the token's source alone, since a handler may still be running.</summary>
    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private PosixSignalRegistration Register(PosixSignal signal) => PosixSignalRegistration.Create(signal, OnSignal);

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
