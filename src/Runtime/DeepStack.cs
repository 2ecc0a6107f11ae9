using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace ExplicitCheck.Runtime;

/// <summary>
/// A thread whose stack is ample for the deepest formula and the deepest decision diagram. It stays for a while after its work,
/// because a small level of a search takes little longer than starting a thread does.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The event holds nothing to release, since its handle is never asked for.")]
internal sealed class DeepStack
{
    /// <summary>Some tens of microseconds, which is less than waking a sleeping core takes.</summary>
    public const int Spins = 200;

    /// <summary>Address space only; a page costs memory once it is touched.</summary>
    public const int StackBytes = 256 << 20;

    private const int IdleMilliseconds = 1000;

    private static readonly List<DeepStack> Idle = [];

    [ThreadStatic]
    private static bool isCurrent;

    private readonly ManualResetEventSlim hasWork = new(initialState: false, Spins);
    private Action<Action>? work;

    public static bool IsCurrent => isCurrent;

    /// <summary>Does the work on a deep stack, and waits for it.</summary>
    public static T Run<T>(Func<T> work) => isCurrent ? work() : Start(work).Result();

    /// <summary>Starts the work on another thread. If it is abandoned, it does not keep the process alive.</summary>
    public static Pending<T> Start<T>(Func<T> work)
    {
        DeepStack? thread = null;
        lock (Idle)
        {
            if (Idle.Count > 0)
            {
                thread = Idle[^1];
                Idle.RemoveAt(Idle.Count - 1);
            }
        }

        if (thread is null)
        {
            thread = new DeepStack();
            new Thread(thread.Serve, StackBytes) { IsBackground = true }.UnsafeStart();
        }

        var pending = new Pending<T>(work);
        thread.work = pending.Run;
        thread.hasWork.Set();
        return pending;
    }

    private void Serve()
    {
        isCurrent = true;
        while (true)
        {
            if (hasWork.Wait(IdleMilliseconds))
            {
                hasWork.Reset();
                Work();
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
    private void Work() => Interlocked.Exchange(ref work, null)!(() =>
    {
        lock (Idle)
        {
            Idle.Add(this);
        }
    });
}

/// <summary>Work in progress on another thread.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The event holds nothing to release, since its handle is never asked for.")]
internal sealed class Pending<T>(Func<T> work)
{
    private readonly ManualResetEventSlim isDone = new(initialState: false, DeepStack.Spins);

    /// <summary>The thread serves many callers, so each piece of work brings its own caller's ambient values.</summary>
    private readonly ExecutionContext? context = ExecutionContext.Capture();

    private T? result;
    private ExceptionDispatchInfo? failure;

    public bool FinishesWithin(TimeSpan time) => isDone.Wait(time);

    /// <summary>Waits for the work, and throws what it threw.</summary>
    public T Result()
    {
        isDone.Wait();
        failure?.Throw();
        return result!;
    }

    /// <param name="release">Called first, so that whoever waits finds the thread free for the next piece.</param>
    public void Run(Action release)
    {
        try
        {
            if (context is null)
            {
                result = work();
            }
            else
            {
                ExecutionContext.Run(context, _ => result = work(), null);
            }
        }
        catch (Exception exception)
        {
            failure = ExceptionDispatchInfo.Capture(exception);
        }

        release();
        isDone.Set();
    }
}
