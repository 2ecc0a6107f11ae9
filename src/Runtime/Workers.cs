using System.Runtime.ExceptionServices;

namespace ExplicitCheck.Runtime;

/// <summary>Runs work on several threads, the caller's among them. The first exception is thrown once all have ended.</summary>
internal static class Workers
{
    /// <param name="work">Given the number of its thread.</param>
    public static void Run(int count, Action<int> work)
    {
        ExceptionDispatchInfo? failure = null;
        var others = new Pending<bool>[Math.Max(0, count - 1)];
        for (int i = 0; i < others.Length; i++)
        {
            int number = i + 1;
            others[i] = DeepStack.Start(() => Guarded(number));
        }

        Guarded(0);
        Array.ForEach(others, other => other.Result());
        failure?.Throw();

        bool Guarded(int number)
        {
            try
            {
                work(number);
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }

            return true;
        }
    }

    /// <summary>Shares out a range in chunks, and stops handing them out after an exception.</summary>
    /// <param name="work">Given the number of its thread, and the start and end of a chunk.</param>
    public static void Share(int count, long start, long end, int chunk, Action<int, long, long> work)
    {
        long next = start;
        Run(count, number =>
        {
            try
            {
                for (long from; (from = Interlocked.Add(ref next, chunk) - chunk) < end;)
                {
                    work(number, from, Math.Min(from + chunk, end));
                }
            }
            finally
            {
                Interlocked.Exchange(ref next, end);
            }
        });
    }

    /// <summary>How many threads are worth starting for so many states.</summary>
    public static int For(long states, int threads) => (int)Math.Clamp(states / 1024, 1, Math.Max(1, threads));
}
