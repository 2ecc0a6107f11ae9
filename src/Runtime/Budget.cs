using System.Diagnostics;

namespace ExplicitCheck.Runtime;

/// <summary>The time and memory that a piece of work may use, and how far it has come. Safe on any thread.</summary>
internal class Budget(long maximumBytes = long.MaxValue, TimeSpan? timeout = null, CancellationToken cancellation = default)
{
    /// <summary>The runtime alone can come near this, so a lower limit holds only for the accounts, not for the whole process.</summary>
    public const long LowestProcessLimit = 96L << 20;

    /// <summary>A unit of work is a transition, or a step on a decision diagram. Very roughly, so many take a second.</summary>
    public const long WorkPerSecond = 20_000_000;

    /// <summary>What a loop that does not count its work is taken to do between polls.</summary>
    private const long UsualWork = 256;

    /// <summary>About what the runtime and the program take before any model is read.</summary>
    private const long RuntimeBytes = 40L << 20;

    private const long PollsPerHeapReading = 64;
    private const long MillisecondsPerResidentReading = 20;

    /// <summary>Set by the command-line tool. In a program that does other work too, resident memory says little about a check.</summary>
    private static readonly bool OwnsProcess = AppContext.TryGetSwitch("ExplicitCheck.OwnsProcess", out bool owns) && owns;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Budget? whole;
    private TimeSpan clockStart;
    private long nativeBytes;
    private long polls;
    private long work;
    private long mostWork = long.MaxValue;
    private long nextResidentReading = Environment.TickCount64 + MillisecondsPerResidentReading;

    /// <summary>For a part of the work, within the limits of the whole.</summary>
    public Budget(Budget whole, TimeSpan? timeout = null)
        : this(whole.MaximumBytes, timeout) => this.whole = whole;

    /// <summary>What is being done, for the progress display.</summary>
    public string Phase { get; set; } = "starting";

    /// <summary>The states that the current search has stored.</summary>
    public long States { get; set; }

    public virtual TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    /// <summary>What earlier work has used of the time limit.</summary>
    public TimeSpan Spent { init => clockStart = -value; }

    /// <summary>The work so far. Unlike the time, it is the same on every run of one thread.</summary>
    public long Work => Volatile.Read(ref work);

    /// <summary>What this part of the work holds off the managed heap.</summary>
    public long NativeBytes => Volatile.Read(ref nativeBytes);

    public long UsedBytes => whole?.UsedBytes ?? RuntimeBytes + NativeBytes + GC.GetTotalMemory(forceFullCollection: false);

    public long FreeBytes => Math.Max(0, maximumBytes - UsedBytes);

    private long MaximumBytes => maximumBytes;

    /// <summary>The accounts miss machine code, stacks and freed heap.</summary>
    private bool IsProcessTooLarge => OwnsProcess && Environment.WorkingSet > Math.Max(maximumBytes, LowestProcessLimit);

    /// <summary>Gives the work that follows the whole of the time limit. No other thread may be polling.</summary>
    public void RestartClock()
    {
        clockStart = Elapsed;
        whole?.RestartClock();
    }

    /// <summary>Throws <see cref="LimitException"/> if the work must stop. Call it about once a millisecond.</summary>
    /// <param name="done">The work since the last call.</param>
    public void Poll(long done = UsualWork)
    {
        Charge(done);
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

    /// <summary>A poll that lets other work go first, for a caller that waits for it.</summary>
    public virtual void GiveWay()
    {
        Thread.Yield();
        Poll(0);
    }

    /// <summary>False if the task was broken off, because it takes more than about so much work.</summary>
    public bool TryWithin(long allowance, Action task)
    {
        long outer = mostWork;
        mostWork = Work + Math.Min(allowance, outer - Work);
        try
        {
            task();
            return true;
        }
        catch (LimitException limit) when (limit.Stop == Stop.Allowance && Work > mostWork && Work <= outer)
        {
            return false;
        }
        finally
        {
            mostWork = outer;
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
        Require(bytes);
        Release(-bytes);
    }

    public void Release(long bytes)
    {
        Interlocked.Add(ref nativeBytes, -bytes);
        whole?.Release(bytes);
    }

    /// <summary>Called at each poll. It may wait.</summary>
    protected virtual void Pace()
    {
    }

    /// <summary>Called when memory has run out. True if some may have been freed since.</summary>
    protected virtual bool AwaitMemory() => whole?.AwaitMemory() ?? false;

    private void Charge(long done)
    {
        Interlocked.Add(ref work, done);
        Pace();
        whole?.Charge(done);
        if (cancellation.IsCancellationRequested)
        {
            throw new LimitException(Stop.Cancelled, "interrupted");
        }

        if (timeout is TimeSpan limit && Elapsed - clockStart > limit)
        {
            throw new LimitException(Stop.Time, $"the time limit of {limit.TotalSeconds:0.###} s was reached");
        }

        if (Work > mostWork)
        {
            throw new LimitException(Stop.Allowance, "it took more work than it was allowed");
        }
    }

    /// <summary>Garbage is no reason to give up, so it is collected first.</summary>
    private void Recheck(long bytes)
    {
        do
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            if (bytes <= maximumBytes - UsedBytes && !IsProcessTooLarge)
            {
                return;
            }
        }
        while (AwaitMemory());
        throw new LimitException(Stop.Memory, $"the memory limit of {maximumBytes >> 20} MB was reached");
    }
}
