namespace ExplicitCheck.Cli;

/// <summary>Does independent pieces of work on several threads.</summary>
internal static class SideBySide
{
    /// <summary>The results in the order of the pieces, each as soon as it is there.</summary>
    /// <param name="lacksMemory">Such a piece is done again while no other runs, so that a result never depends on its neighbours.</param>
    public static IEnumerable<T> Run<T>(IReadOnlyList<Func<T>> pieces, int threads, Func<T, bool> lacksMemory)
    {
        TaskCompletionSource<T>[] results = [.. pieces.Select(_ => new TaskCompletionSource<T>())];
        using var room = new ReaderWriterLockSlim();
        int taken = 0;
        threads = Math.Min(threads, pieces.Count);
        Pending<bool>[] workers = [.. Enumerable.Range(0, threads).Select(_ => DeepStack.Start(Work))];
        try
        {
            foreach (TaskCompletionSource<T> result in results)
            {
                yield return result.Task.GetAwaiter().GetResult();
            }
        }
        finally
        {
            Volatile.Write(ref taken, pieces.Count);
            Array.ForEach(workers, worker => worker.Result());
        }

        bool Work()
        {
            for (int piece; (piece = Interlocked.Increment(ref taken) - 1) < pieces.Count;)
            {
                try
                {
                    T result = Between(room.EnterReadLock, pieces[piece], room.ExitReadLock);
                    results[piece].SetResult(threads > 1 && lacksMemory(result) ? Between(room.EnterWriteLock, pieces[piece], room.ExitWriteLock) : result);
                }
                catch (Exception error)
                {
                    results[piece].SetException(error);
                }
            }

            return true;
        }
    }

    private static T Between<T>(Action enter, Func<T> work, Action exit)
    {
        enter();
        try
        {
            return work();
        }
        finally
        {
            exit();
        }
    }
}
