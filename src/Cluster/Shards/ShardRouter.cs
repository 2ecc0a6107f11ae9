namespace ExplicitCheck.Cluster;

/// <summary>Sends what one thread of a shard finds, successors and the rows of tables, to their owners.</summary>
internal sealed class ShardRouter(int width, int shards, TableShare[] shares, Outbox outbox) : ISuccessorRouter, IStateObserver
{
    private readonly RecentVectors? sent = width == 1 ? null : new(width);
    private readonly RecentWords? sentWords = width == 1 ? new() : null;
    private readonly (TableShare Share, RecentVectors Sent, ulong[] Signature, ulong[] Key)[] tables =
        [.. shares.Select(share => (share, new RecentVectors(share.Table.Width), new ulong[share.Table.Width], new ulong[share.Key.Words]))];

    private ulong[] fresh = [];

    public void Observe(long number, ReadOnlySpan<ulong> state, bool isDeadlock)
    {
        foreach ((TableShare share, RecentVectors rows, ulong[] signature, ulong[] key) in tables)
        {
            if (share.Table.TrySign(state, isDeadlock, signature) && rows.Add(signature, Sharding.Hash(signature)))
            {
                share.Key.Apply(state, key);
                outbox.Add(Sharding.ShardOf(Sharding.Hash(key), shards), share.LaneOf(isDeadlock), state);
            }
        }
    }

    public void Route(Successors batch)
    {
        if (sentWords is not null)
        {
            fresh = fresh.Length < batch.Count ? new ulong[2 * batch.Count] : fresh;
            outbox.Route(fresh.AsSpan(0, sentWords.AddAll(batch.Words, fresh)));
            return;
        }

        for (int i = 0; i < batch.Count; i++)
        {
            ulong hash = Sharding.Hash(batch[i]);
            if (sent!.Add(batch[i], hash))
            {
                outbox.Add(Sharding.ShardOf(hash, shards), Outbox.States, batch[i]);
            }
        }
    }
}
