namespace ExplicitCheck.Cluster;

/// <summary>A worker's one shard at a time, and the way its failures travel.</summary>
/// <param name="maximumMemory">The worker's own limit; null for most of what its machine has.</param>
/// <param name="reach">Gives the shard at an address.</param>
internal sealed class ShardHost(int threads, long? maximumMemory, Func<string, IShard> reach)
{
    private Task change = Task.CompletedTask;
    private volatile Shard? current;

    /// <summary>What the process takes beyond what a <see cref="Budget"/> counts, such as the code of Orleans.</summary>
    public long OverheadBytes { get; set; }

    /// <summary>Lets only a <see cref="ShardException"/> out of the work.</summary>
    public static async Task<T> Reporting<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception exception) when (exception is not ShardException)
        {
            throw exception switch
            {
                LimitException => new ShardException(ShardFailure.Limit, exception.Message),
                OutOfMemoryException => new ShardException(ShardFailure.Limit, "the machine ran out of memory"),
                OperationCanceledException => new ShardException(ShardFailure.Lost, "the worker was stopped"),
                _ => new ShardException(ShardFailure.Bug, $"{exception.GetType().Name}: {exception.Message}"),
            };
        }
    }

    /// <summary>Replaces an earlier shard of the same coordinator.</summary>
    public Task Start(Guid attempt, ShardSetup setup) => Change(async () =>
    {
        await Release(shard => shard.Coordinator == setup.Coordinator);
        if (current is not null)
        {
            throw new LimitException("another run has not ended");
        }

        var budget = new Budget(Math.Min(maximumMemory ?? Machine.DefaultMemory, setup.MaximumMemory ?? long.MaxValue));
        budget.Reserve(OverheadBytes);
        current = DeepStack.Run(() => new Shard(attempt, setup, threads, budget, reach));
    });

    /// <summary>The work leaves the grain's own scheduler, which runs one thing at a time.</summary>
    public Task<T> With<T>(Guid attempt, Func<Shard, Task<T>> work) => Task.Run(() => Reporting(() =>
        current is { } shard && shard.Attempt == attempt ? work(shard) : throw new ShardException(ShardFailure.Lost, "a worker no longer holds its shard")));

    public Task Stop(Func<Shard, bool> isMeant) => Change(() => Release(isMeant));

    private async Task Release(Func<Shard, bool> isMeant)
    {
        if (current is { } shard && isMeant(shard))
        {
            current = null;
            await shard.DisposeAsync();
        }
    }

    /// <summary>Starts and stops take place one after the other.</summary>
    private Task<bool> Change(Func<Task> work)
    {
        var done = new TaskCompletionSource();
        Task before = Interlocked.Exchange(ref change, done.Task);
        return Task.Run(() => Reporting(async () =>
        {
            try
            {
                await before;
                await work();
                return true;
            }
            finally
            {
                done.SetResult();
            }
        }));
    }
}
