using System.Diagnostics;
using ExplicitCheck.Models;
using ExplicitCheck.Symbolic;

namespace ExplicitCheck.Checking;

/// <summary>
/// Runs the favourite engine at full speed. If that takes a while, the other joins on one more thread, with a small share of the
/// time and memory; it gets all of both once the favourite gives up.
/// </summary>
internal sealed class Race : IDisposable
{
    private const double HeadStartSeconds = 1;

    /// <summary>Of one core.</summary>
    private const double EarlyShare = 0.15;

    /// <summary>From then on the rival never waits for time: the favourite has had its chance.</summary>
    private const double EarlySeconds = 20;

    private const double ShareOfMemory = 0.125;
    private const int NapMilliseconds = 20;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly ManualResetEventSlim favouriteEnded = new();
    private readonly CancellationTokenSource stop = new();
    private readonly long rivalBytes;
    private double waitedSeconds = HeadStartSeconds;

    private Race(Budget budget) => rivalBytes = (long)(budget.FreeBytes * ShareOfMemory);

    private double Seconds => Stopwatch.GetElapsedTime(started).TotalSeconds;

    /// <summary>The favourite's result, and the rival's unless the favourite's is final.</summary>
    /// <param name="isFinal">Whether a result leaves nothing open.</param>
    public static (T First, T? Second) Run<T>(Job job, Engine favourite, Func<Job, T> work, Func<T, bool> isFinal)
        where T : class
    {
        using var race = new Race(job.Budget);
        Job first = job.With(job.Options with { Engine = favourite }, job.Budget.Share(null, race.stop.Token));
        Job second = job.With(job.Options with { Engine = favourite == Engine.Bdd ? Engine.Explicit : Engine.Bdd, Threads = 1 }, job.Budget.Share(race.Pace, race.stop.Token));
        job.Shown = first.Budget;
        Func<T?> rival = KernelThread.Start(() => race.Chase(() => work(second), isFinal));
        T? result = null;
        try
        {
            result = work(first);
        }
        finally
        {
            job.Shown = second.Budget;
            race.EndFavourite(isOver: result is null || isFinal(result), rival);
        }

        return (result, isFinal(result) ? null : rival());
    }

    public void Dispose()
    {
        favouriteEnded.Dispose();
        stop.Dispose();
    }

    private void EndFavourite(bool isOver, Func<object?> rival)
    {
        if (isOver)
        {
            stop.Cancel();
        }

        favouriteEnded.Set();
        try
        {
            rival();
        }
        catch (FaultException) when (isOver)
        {
            // The favourite has a fault of its own to report, or was settled before it came to this one.
        }
    }

    private T? Chase<T>(Func<T> work, Func<T, bool> isFinal)
        where T : class
    {
        favouriteEnded.Wait(TimeSpan.FromSeconds(HeadStartSeconds));
        T? result = null;
        try
        {
            return result = stop.IsCancellationRequested ? null : work();
        }
        finally
        {
            if (result is null || isFinal(result))
            {
                stop.Cancel();
            }
        }
    }

    private void Pace(long bytes)
    {
        for (double now = Seconds; !favouriteEnded.IsSet && (bytes > rivalBytes || (now < EarlySeconds && now - waitedSeconds > EarlyShare * now));)
        {
            favouriteEnded.Wait(NapMilliseconds);
            (waitedSeconds, now) = (waitedSeconds - now, Seconds);
            waitedSeconds += now;
        }
    }
}
