namespace ExplicitCheck.Cluster;

/// <summary>A process that holds a shard for one search after another.</summary>
internal static class Worker
{
    /// <summary>Orleans needs threads of the pool to answer probes while a shard has all its own at work.</summary>
    private const int SpareThreads = 2;

    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(200);

    /// <summary>Serves until it is cancelled.</summary>
    /// <exception cref="ClusterException">It cannot join.</exception>
    /// <exception cref="LimitException">The others took it for dead.</exception>
    public static void Run(NodeOptions options, int threads, long? maximumMemory, Action<string> notify, CancellationToken cancellation)
    {
        ThreadPool.GetMinThreads(out int least, out int completions);
        ThreadPool.SetMinThreads(Math.Max(least, threads + SpareThreads), completions);
        using var node = new Node(options, reach => new ShardHost(threads, maximumMemory, reach));
        node.Join(cancellation).GetAwaiter().GetResult();
        node.Shards!.OverheadBytes = Math.Max(0, Environment.WorkingSet - new Budget().UsedBytes);
        notify($"a worker with {threads} {(threads == 1 ? "thread" : "threads")} is listening on {node.Endpoint}");
        while (WaitHandle.WaitAny([cancellation.WaitHandle, node.Expelled.WaitHandle], WatchInterval) == WaitHandle.WaitTimeout)
        {
            node.Shards.Stop(shard => node.HasLeft(shard.Coordinator)).Wait(CancellationToken.None);
        }

        node.Shards.Stop(_ => true).Wait(CancellationToken.None);
        if (!cancellation.IsCancellationRequested)
        {
            throw new LimitException("the cluster took this worker for dead; start it again");
        }
    }
}
