using System.Diagnostics;

namespace ExplicitCheck.Runtime;

/// <summary>The work was cut short, so what is unfinished is unknown. The message says why.</summary>
internal sealed class LimitException(string reason) : Exception(reason);

/// <summary>The time and memory that a piece of work may use, and how far it has come. Safe on any thread.</summary>
internal sealed class Budget(long maximumBytes = long.MaxValue, TimeSpan? timeout = null, CancellationToken cancellation = default)
{
    /// <summary>The runtime alone can come near this, so a lower limit holds only for the accounts, not for the whole process.</summary>
    public const long LowestProcessLimit = 96L << 20;

    /// <summary>About what the runtime and the program take before any model is read.</summary>
    private const long RuntimeBytes = 40L << 20;

    private const long PollsPerHeapReading = 64;
    private const long MillisecondsPerResidentReading = 20;

    /// <summary>Set by the command-line tool. In a program that does other work too, resident memory says little about a check.</summary>
    private static readonly bool OwnsProcess = AppContext.TryGetSwitch("ExplicitCheck.OwnsProcess", out bool owns) && owns;

    private readonly long started = Stopwatch.GetTimestamp();
    private Budget? whole;
    private Action<long>? pace;
    private TimeSpan clockStart;
    private long nativeBytes;
    private long polls;
    private long nextResidentReading = Environment.TickCount64 + MillisecondsPerResidentReading;

    /// <summary>What is being done, for the progress display.</summary>
    public string Phase { get; set; } = "starting";

    /// <summary>The states that the current search has stored, for the progress display.</summary>
    public long States { get; set; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    public long UsedBytes => whole?.UsedBytes ?? RuntimeBytes + Volatile.Read(ref nativeBytes) + GC.GetTotalMemory(forceFullCollection: false);

    public long FreeBytes => Math.Max(0, maximumBytes - UsedBytes);

    /// <summary>The accounts miss machine code, stacks and freed heap.</summary>
    private bool IsProcessTooLarge => OwnsProcess && Environment.WorkingSet > Math.Max(maximumBytes, LowestProcessLimit);

    /// <summary>A budget for one of several pieces of work that run at once within these limits.</summary>
    /// <param name="pace">Told at each poll and reservation how many bytes off the heap the piece would hold. It may make it wait.</param>
    public Budget Share(Action<long>? pace, CancellationToken stop) => new(maximumBytes, null, stop) { whole = this, pace = pace };

    /// <summary>Gives the work that follows the whole of the time limit. No other thread may be polling.</summary>
    public void RestartClock() => clockStart = Elapsed;

    /// <summary>Throws <see cref="LimitException"/> if the work must stop. Call it every few thousand states.</summary>
    public void Poll()
    {
        pace?.Invoke(Volatile.Read(ref nativeBytes));
        whole?.Poll();
        if (cancellation.IsCancellationRequested)
        {
            throw new LimitException("interrupted");
        }

        if (Elapsed - clockStart > timeout)
        {
            throw new LimitException($"the time limit of {timeout.Value.TotalSeconds:0.###} s was reached");
        }

        if (Interlocked.Increment(ref polls) % PollsPerHeapReading == 0)
        {
            Require(0);
        }

        if (OwnsProcess && Environment.TickCount64 >= nextResidentReading)
        {
            nextResidentReading = Environment.TickCount64 + MillisecondsPerResidentReading;
            if (IsProcessTooLarge)
            {
                Recheck(0);
            }
        }
    }

    /// <summary>Throws unless so many more bytes fit. Call it before making a large managed array.</summary>
    public void Require(long bytes)
    {
        if (bytes > maximumBytes - UsedBytes)
        {
            Recheck(bytes);
        }
    }

    /// <summary>Accounts for memory off the managed heap, until it is released.</summary>
    public void Reserve(long bytes)
    {
        if (pace is not null)
        {
            pace(Volatile.Read(ref nativeBytes) + bytes);
            Poll();
        }

        Require(bytes);
        Release(-bytes);
    }

    public void Release(long bytes)
    {
        Interlocked.Add(ref nativeBytes, -bytes);
        whole?.Release(bytes);
    }

    /// <summary>Garbage is no reason to give up, so it is collected first.</summary>
    private void Recheck(long bytes)
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        if (bytes > maximumBytes - UsedBytes || IsProcessTooLarge)
        {
            throw new LimitException($"the memory limit of {maximumBytes >> 20} MB was reached");
        }
    }
}
