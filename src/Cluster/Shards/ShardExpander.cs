namespace ExplicitCheck.Cluster;

/// <summary>One thread's share of a shard's level: it expands states, and sends successors and the rows of tables to their owners.</summary>
internal sealed class ShardExpander
{
    private const int SuccessorsPerSend = 1024;

    private readonly StateStore store;
    private readonly int shards;
    private readonly IEventSelector? selector;
    private readonly Successors successors;
    private readonly TreeCursor cursor;
    private readonly RecentVectors? sent;
    private readonly RecentWords? sentWords;
    private readonly (TableShare Share, RecentVectors Sent, ulong[] Signature, ulong[] Key)[] tables;
    private readonly ulong[] chosen;
    private ulong[] fresh = [];

    public ShardExpander(CompiledModel compiled, StateStore store, Budget budget, int shards, IEventSelector? selector, TableShare[] shares, Outbox outbox)
    {
        (this.store, this.shards, this.selector, Outbox) = (store, shards, selector, outbox);
        successors = new Successors(compiled, recordsEvents: selector is not null, budget);
        cursor = new TreeCursor(store.Tree);
        (sent, sentWords) = cursor.Words == 1 ? (null, new RecentWords()) : (new RecentVectors(cursor.Words), (RecentWords?)null);
        tables = [.. shares.Select(share => (share, new RecentVectors(share.Table.Width), new ulong[share.Table.Width], new ulong[share.Key.Words]))];
        chosen = new ulong[(compiled.Model.Events.Count + 63) / 64];
    }

    public Outbox Outbox { get; }

    public long Transitions { get; private set; }

    public long Deadlocks { get; private set; }

    /// <summary>The state with a model fault at which it stopped. The coordinator names the fault.</summary>
    public ulong[]? Faulty { get; private set; }

    /// <param name="expandedBelow">The states before this one were expanded before a checkpoint, so only the tables still need them.</param>
    public void Expand(long from, long to, long expandedBelow)
    {
        long number = from;
        try
        {
            for (; number < to; number++)
            {
                Expand(cursor.MoveTo(store.KeyAt(number)), isNew: number >= expandedBelow);
            }

            Send();
        }
        catch (Exception fault) when (fault is ArithmeticException or FaultException && number < to)
        {
            Faulty = cursor.MoveTo(store.KeyAt(number)).ToArray();
        }
    }

    private void Expand(ReadOnlySpan<ulong> state, bool isNew)
    {
        int first = successors.Count;
        successors.Append(state);
        bool isDeadlock = successors.Count == first;
        if (tables.Length > 0)
        {
            Observe(state, isDeadlock);
        }

        if (!isNew || selector is not null)
        {
            chosen.AsSpan().Clear();
            Choose(state, first, isNew && !isDeadlock);
        }

        Deadlocks += isNew && isDeadlock ? 1 : 0;
        if (successors.Count >= SuccessorsPerSend)
        {
            Send();
        }
    }

    private void Choose(ReadOnlySpan<ulong> state, int first, bool keepsAny)
    {
        if (keepsAny)
        {
            foreach (int @event in successors.Events[first..])
            {
                chosen[@event >> 6] |= 1UL << @event;
            }

            selector!.Select(state, chosen);
        }

        successors.Keep(first, chosen);
    }

    private void Observe(ReadOnlySpan<ulong> state, bool isDeadlock)
    {
        foreach ((TableShare share, RecentVectors rows, ulong[] signature, ulong[] key) in tables)
        {
            if (share.Table.TrySign(state, isDeadlock, signature) && rows.Add(signature, Partition.Hash(signature)))
            {
                share.Key.Apply(state, key);
                Outbox.Add(Partition.ShardOf(Partition.Hash(key), shards), share.LaneOf(isDeadlock), state);
            }
        }
    }

    private void Send()
    {
        if (sentWords is not null)
        {
            fresh = fresh.Length < successors.Count ? new ulong[2 * successors.Count] : fresh;
            Outbox.Route(fresh.AsSpan(0, sentWords.AddAll(successors.Words, fresh)));
        }
        else
        {
            SendWide();
        }

        Transitions += successors.Count;
        successors.Clear();
    }

    private void SendWide()
    {
        for (int i = 0; i < successors.Count; i++)
        {
            ulong hash = Partition.Hash(successors[i]);
            if (sent!.Add(successors[i], hash))
            {
                Outbox.Add(Partition.ShardOf(hash, shards), Outbox.States, successors[i]);
            }
        }
    }
}
