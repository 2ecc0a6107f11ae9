using System.Diagnostics;

namespace ExplicitCheck.Runtime;

/// <summary>How far work may go before it gives way: until it has used this much time, or this much work.</summary>
internal readonly record struct Slice(TimeSpan Time, long Work);

/// <summary>
/// Work that is advanced a slice at a time. It runs on a thread of its own, and waits inside <see cref="Budget.Poll"/> between
/// slices. So any loop that polls can be left and resumed, however deep in a recursion it stands, and on however many threads.
/// </summary>
/// <param name="task">It must poll the budget that it is given, and hold no lock there that other work may need.</param>
internal sealed class Coroutine(Budget whole, Action<Budget> task) : Budget(whole)
{
    private readonly object gate = new();
    private Pending<bool>? thread;
    private volatile bool isRunning;
    private volatile bool isAbandoned;
    private volatile bool isFinished;
    private Slice end;
    private TimeSpan spent;
    private long resumed;

    public bool IsStarted => thread is not null;

    public bool IsFinished => isFinished;

    /// <summary>Whether it stopped for lack of memory, and wants other work to make room.</summary>
    public bool NeedsMemory { get; private set; }

    /// <summary>Whether other work could make room. If not, a lack of memory ends this.</summary>
    public bool MayAskForMemory { get; set; }

    /// <summary>Leaves out the time between slices.</summary>
    public override TimeSpan Elapsed => isRunning ? spent + Stopwatch.GetElapsedTime(resumed) : spent;

    /// <summary>Starts a slice, and returns at once.</summary>
    public void Resume(Slice slice)
    {
        lock (gate)
        {
            end = new Slice(slice.Time == TimeSpan.MaxValue ? slice.Time : spent + slice.Time, Work + Math.Min(slice.Work, long.MaxValue - Work));
            (resumed, NeedsMemory, isRunning) = (Stopwatch.GetTimestamp(), false, !isFinished);
            thread ??= DeepStack.Start(Run);
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Waits for the end of the slice. If the work has ended, this throws what it threw.</summary>
    public void Await()
    {
        lock (gate)
        {
            while (isRunning)
            {
                Monitor.Wait(gate);
            }
        }

        if (isFinished)
        {
            thread!.Result();
        }
    }

    /// <summary>Ends the slice at the next poll. Safe on any thread.</summary>
    public void Interrupt()
    {
        lock (gate)
        {
            end = default;
        }
    }

    /// <summary>Makes every poll throw, and waits until the work has unwound.</summary>
    public void Abandon()
    {
        if (IsStarted && !isFinished)
        {
            isAbandoned = true;
            Resume(default);
            Await();
        }
    }

    /// <summary>The rest of the slice counts as used, or the work that waits would always be the one that has had least.</summary>
    public override void GiveWay()
    {
        long rest;
        lock (gate)
        {
            spent += end.Time == TimeSpan.MaxValue || Elapsed > end.Time ? TimeSpan.Zero : end.Time - Elapsed;
            rest = end.Work == long.MaxValue ? 0 : Math.Max(0, end.Work - Work);
        }

        Poll(rest);
    }

    protected override void Pace()
    {
        if (!isRunning || isAbandoned || Work >= end.Work || Elapsed >= end.Time)
        {
            Yield(needsMemory: false);
        }
    }

    protected override bool AwaitMemory()
    {
        if (!MayAskForMemory || isFinished)
        {
            return base.AwaitMemory();
        }

        Yield(needsMemory: true);
        return true;
    }

    /// <summary>The first of the work's threads to come here ends the slice, and the others stop at their next poll.</summary>
    private void Yield(bool needsMemory)
    {
        lock (gate)
        {
            // What the work has built may be used, and poll, after its end.
            if (isFinished)
            {
                return;
            }

            if (!isAbandoned && (needsMemory || Work >= end.Work || Elapsed >= end.Time))
            {
                NeedsMemory |= needsMemory;
                Pause();
            }

            while (!isRunning)
            {
                Monitor.Wait(gate);
            }
        }

        if (isAbandoned)
        {
            throw new LimitException(Stop.Abandoned, "other work took its place");
        }
    }

    private void Pause()
    {
        (spent, isRunning) = (Elapsed, false);
        Monitor.PulseAll(gate);
    }

    private bool Run()
    {
        try
        {
            task(this);
            return true;
        }
        finally
        {
            lock (gate)
            {
                isFinished = true;
                Pause();
            }
        }
    }
}
