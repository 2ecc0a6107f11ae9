namespace ExplicitCheck.Cluster;

/// <summary>The shards of one attempt at a search, as the coordinator calls them. A call returns only if every shard has answered.</summary>
internal sealed class Shards(IWorkerPool pool, IReadOnlyList<string> workers, Budget budget) : IDisposable
{
    private const int PollMilliseconds = 50;

    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(5);

    private readonly IShard[] shards = [.. workers.Select(pool.Reach)];

    public Guid Attempt { get; } = Guid.NewGuid();

    public int Count => shards.Length;

    public IShard this[int index] => shards[index];

    /// <summary>Whether calls go on past the run's limits, as they must while it saves its last checkpoint.</summary>
    public bool IgnoresLimits { get; set; }

    public void Start(ModelMessage model, int[] specs, Reduction reduction, long? maximumMemory) =>
        Tell((shard, index) => shard.Start(Attempt, new ShardSetup(pool.Self, [.. workers], index, model, specs, (int)reduction, maximumMemory)));

    /// <param name="call">Given a shard and its place.</param>
    public T[] Ask<T>(Func<IShard, int, Task<T>> call)
    {
        Task<T>[] answers = [.. shards.Select(call)];
        Await(answers);
        return [.. answers.Select(answer => answer.Result)];
    }

    public void Tell(Func<IShard, int, Task> call) => Await([.. shards.Select(call)]);

    /// <exception cref="LimitException">The run or a worker has met a limit.</exception>
    /// <exception cref="ShardException">A worker is lost.</exception>
    public void Await(params Task[] calls)
    {
        Task all = Task.WhenAll(calls);
        do
        {
            if (!IgnoresLimits)
            {
                budget.Poll();
            }
        }
        while (Task.WaitAny([all], PollMilliseconds) < 0 && !Array.Exists(calls, call => call.IsFaulted));

        ShardException[] failures = [.. calls.Where(call => call.IsFaulted || call.IsCanceled)
            .Select(call => ShardException.Of(call.Exception?.InnerException ?? new TaskCanceledException()))];
        if (failures.MaxBy(failure => failure.Failure) is ShardException worst)
        {
            throw worst.Failure switch
            {
                ShardFailure.Bug => new InternalErrorException($"On a worker: {worst.Message}"),
                ShardFailure.Limit => new LimitException($"on a worker, {worst.Message}"),
                ShardFailure.Lost or ShardFailure.Dropped => worst,
                _ => throw InternalErrorException.Unhandled(worst.Failure),
            };
        }
    }

    /// <summary>A worker that misses this frees its shard at the next start, or when the coordinator has gone.</summary>
    public void Dispose() => Task.WaitAny([Task.WhenAll(shards.Select(shard => shard.Stop(Attempt)))], StopPatience);
}
