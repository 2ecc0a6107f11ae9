using System.Runtime.ExceptionServices;

namespace ExplicitCheck.Cli;

/// <summary>Starts work on a thread with a large stack: readers and compilers recurse over deeply nested formulas.</summary>
internal static class WorkThread
{
    /// <summary>Address space only; a page costs memory once it is touched.</summary>
    public const int StackBytes = 256 << 20;

    public static WorkThread<T> Start<T>(Func<T> work) => new(work);
}

/// <summary>Work in progress. If it is abandoned, it does not keep the process alive.</summary>
internal sealed class WorkThread<T>
{
    private readonly Thread thread;
    private T? result;
    private ExceptionDispatchInfo? failure;

    public WorkThread(Func<T> work)
    {
        thread = new Thread(() => Run(work), WorkThread.StackBytes) { IsBackground = true };
        thread.Start();
    }

    public bool FinishesWithin(TimeSpan time) => thread.Join(time);

    /// <summary>Waits for the work, and throws what it threw.</summary>
    public T Result()
    {
        thread.Join();
        failure?.Throw();
        return result!;
    }

    private void Run(Func<T> work)
    {
        try
        {
            result = work();
        }
        catch (Exception exception)
        {
            failure = ExceptionDispatchInfo.Capture(exception);
        }
    }
}
