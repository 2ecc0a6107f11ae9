using System.Runtime.CompilerServices;

namespace ExplicitCheck.Cluster;

/// <summary>One sender's states on their way to their shards, in a batch for each shard and lane.</summary>
/// <param name="memory">The bytes that the sender's search has for each thread. The buffers take a small share of that.</param>
/// <param name="deliver">Given the shard and the lane.</param>
internal sealed class Outbox(StateCodec codec, int shards, int lanes, long memory, Func<int, int, Parcel, Task> deliver)
{
    /// <summary>The lane of successors. The others lead to tables.</summary>
    public const int States = 0;

    /// <summary>So much may be on its way at once. A sender waits for the rest, so no queue can grow. With less, it waits for every round trip.</summary>
    private readonly int windowBytes = (int)Math.Clamp(memory / 512, 640 << 10, 5 << 20);

    /// <summary>Large, since each message has its price, and smaller where there are many shards.</summary>
    private readonly int parcelBytes = Math.Clamp((1 << 20) / shards, 1 << 13, (int)Math.Clamp(memory / 8192, 80_000, 320_000));

    private readonly StateBatch[] batches = [.. Enumerable.Range(0, shards * lanes).Select(_ => new StateBatch(codec))];

    /// <summary>States of one word are dealt into a pile for each shard first, since a batch takes a pile far faster than single states.</summary>
    private readonly ulong[] piles = new ulong[shards * Math.Max(256, StateStore.LargestVisit / shards)];

    private readonly int[] pileSizes = new int[shards];
    private readonly Queue<Task> travelling = [];

    /// <summary>The sender's own shard, if it has one. Its piles go straight into its store, so the sender must hold a turn.</summary>
    public (int Shard, StateStore Store)? Home { get; init; }

    public bool IsFull => travelling.Count > Window;

    private int Window => windowBytes / parcelBytes;

    private int PileWords => piles.Length / shards;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int shard, int lane, ReadOnlySpan<ulong> state)
    {
        StateBatch batch = batches[(lane * shards) + shard];
        batch.Add(state);
        if (batch.Length >= parcelBytes)
        {
            Send((lane * shards) + shard);
        }
    }

    /// <summary>Hands each state to the shard that owns it.</summary>
    public void Route(ReadOnlySpan<ulong> words)
    {
        int width = codec.Words;
        if (width == 1)
        {
            Deal(words);
            return;
        }

        for (int start = 0; start < words.Length; start += width)
        {
            ReadOnlySpan<ulong> state = words.Slice(start, width);
            Add(Sharding.ShardOf(Sharding.Hash(state), shards), States, state);
        }
    }

    public Task MakeRoom() => Await(Window);

    /// <summary>Sends all that is left, and ends when it has been taken in.</summary>
    public Task Drain()
    {
        for (int shard = 0; shard < shards; shard++)
        {
            Pack(shard);
        }

        for (int i = 0; i < batches.Length; i++)
        {
            if (batches[i].Count > 0)
            {
                Send(i);
            }
        }

        return Await(0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Deal(ReadOnlySpan<ulong> words)
    {
        (ulong[] all, int[] sizes, int room) = (piles, pileSizes, PileWords);
        foreach (ulong word in words)
        {
            int shard = Sharding.ShardOf(Sharding.Hash(word), sizes.Length), size = sizes[shard];
            all[(shard * room) + size] = word;
            if ((sizes[shard] = size + 1) == room)
            {
                Pack(shard);
            }
        }
    }

    private void Pack(int shard)
    {
        Span<ulong> pile = piles.AsSpan(shard * PileWords, pileSizes[shard]);
        pileSizes[shard] = 0;
        if (Home is var (home, store) && home == shard && !pile.IsEmpty)
        {
            store.List(pile[..store.Visit(pile)]);
            return;
        }

        StateBatch batch = batches[(States * shards) + shard];
        batch.AddWords(pile);
        if (batch.Length >= parcelBytes)
        {
            Send((States * shards) + shard);
        }
    }

    private void Send(int place)
    {
        travelling.Enqueue(deliver(place % shards, place / shards, new Parcel(batches[place].Count, batches[place].Bytes.ToArray())));
        batches[place].Clear();
    }

    private async Task Await(int allowed)
    {
        try
        {
            while (travelling.Count > allowed)
            {
                await travelling.Dequeue();
            }
        }
        catch (Exception failed)
        {
            throw ShardException.Of(failed);
        }
    }
}
