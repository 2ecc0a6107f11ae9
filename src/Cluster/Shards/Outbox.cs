using System.Runtime.CompilerServices;

namespace ExplicitCheck.Cluster;

/// <summary>One sender's states on their way to their shards, in a batch for each shard and lane.</summary>
/// <param name="deliver">Given the shard and the lane.</param>
internal sealed class Outbox(StateCodec codec, int shards, int lanes, Func<int, int, Parcel, Task> deliver)
{
    /// <summary>The lane of successors. The others lead to tables.</summary>
    public const int States = 0;

    /// <summary>So many parcels may be on their way at once. A sender waits for the rest, so no queue can grow.</summary>
    private const int Window = 8;

    private const int PileWords = 256;

    private readonly StateBatch[] batches = [.. Enumerable.Range(0, shards * lanes).Select(_ => new StateBatch(codec))];

    /// <summary>Below the size of the collector's large objects, and smaller where there are many shards.</summary>
    private readonly int parcelBytes = Math.Clamp((1 << 20) / shards, 1 << 13, 80_000);

    /// <summary>States of one word are dealt into a pile for each shard first, since a batch takes a pile far faster than single states.</summary>
    private readonly ulong[] piles = new ulong[shards * PileWords];

    private readonly int[] pileSizes = new int[shards];
    private readonly Queue<Task> travelling = [];

    public bool IsFull => travelling.Count > Window;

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
            Add(Partition.ShardOf(Partition.Hash(state), shards), States, state);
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
        (ulong[] all, int[] sizes) = (piles, pileSizes);
        foreach (ulong word in words)
        {
            int shard = Partition.ShardOf(Partition.Hash(word), sizes.Length), size = sizes[shard];
            all[(shard * PileWords) + size] = word;
            if ((sizes[shard] = size + 1) == PileWords)
            {
                Pack(shard);
            }
        }
    }

    private void Pack(int shard)
    {
        StateBatch batch = batches[(States * shards) + shard];
        batch.AddWords(piles.AsSpan(shard * PileWords, pileSizes[shard]));
        pileSizes[shard] = 0;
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
