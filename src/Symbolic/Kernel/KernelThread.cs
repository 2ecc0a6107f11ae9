using System.Runtime.ExceptionServices;

namespace ExplicitCheck.Symbolic;

/// <summary>Operations recurse once or twice per variable, so with many variables they need more stack than a thread has by default.</summary>
internal static class KernelThread
{
    /// <summary>With no more variables than this, any thread will do.</summary>
    public const int ShallowVariables = 512;

    /// <summary>Only reserved: pages are touched as the recursion reaches them.</summary>
    private const int Bytes = BddManager.MaximumVariables * 1024;

    [ThreadStatic]
    private static bool isCurrent;

    public static bool IsCurrent => isCurrent;

    /// <summary>Does the work on a deep stack, and waits for it. Put it around a whole computation, to save a thread per operation.</summary>
    public static T Run<T>(Func<T> work) => isCurrent ? work() : Start(work)();

    /// <summary>Starts the work on a new thread. The result waits for it, and throws what it threw.</summary>
    public static Func<T> Start<T>(Func<T> work)
    {
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Body, Bytes) { IsBackground = true };
        thread.Start();
        return () =>
        {
            thread.Join();
            failure?.Throw();
            return result;
        };

        void Body()
        {
            isCurrent = true;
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
}
