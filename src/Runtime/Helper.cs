namespace ExplicitCheck.Runtime;

/// <summary>A thread that stays for a while after its work, because a small level takes little longer than starting a thread does.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The events hold nothing to release, since their handles are never asked for.")]
internal sealed class Helper
{
    /// <summary>The interpreter recurses over expressions when it names a fault.</summary>
    private const int StackBytes = 16 << 20;

    /// <summary>Some tens of microseconds, which is less than waking a sleeping core takes.</summary>
    private const int Spins = 200;

    private const int IdleMilliseconds = 1000;

    private static readonly List<Helper> Idle = [];

    private readonly ManualResetEventSlim hasWork = new(initialState: false, Spins);
    private readonly ManualResetEventSlim isDone = new(initialState: false, Spins);
    private Action? work;

    /// <param name="work">It may not throw.</param>
    public static Helper Start(Action work)
    {
        Helper? helper = null;
        lock (Idle)
        {
            if (Idle.Count > 0)
            {
                helper = Idle[^1];
                Idle.RemoveAt(Idle.Count - 1);
            }
        }

        if (helper is null)
        {
            helper = new Helper();
            new Thread(helper.Serve, StackBytes) { IsBackground = true }.UnsafeStart();
        }

        helper.work = work;
        helper.hasWork.Set();
        return helper;
    }

    /// <summary>Waits until the work is done. Call it once.</summary>
    public void Join()
    {
        isDone.Wait();
        isDone.Reset();
        lock (Idle)
        {
            Idle.Add(this);
        }
    }

    private void Serve()
    {
        while (true)
        {
            if (hasWork.Wait(IdleMilliseconds))
            {
                hasWork.Reset();
                Work();
                isDone.Set();
                continue;
            }

            lock (Idle)
            {
                if (Idle.Remove(this))
                {
                    return;
                }
            }
        }
    }

    /// <summary>An idle thread must not keep a finished search alive.</summary>
    private void Work() => Interlocked.Exchange(ref work, null)!();
}
