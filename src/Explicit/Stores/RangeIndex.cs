using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>Finds the places of states within one range of a store that keeps no numbers. Any thread may ask.</summary>
internal sealed class RangeIndex : IDisposable
{
    private const int KeysPerBucket = 3;
    private const int ChunkSize = StateStore.BatchSize;

    private readonly KeyTable table;
    private readonly Budget budget;
    private readonly long bytes;

    public RangeIndex(StateStore store, long start, long end, Budget budget, int threads)
    {
        long buckets = end - start > Array.MaxLength
            ? throw new LimitException($"a layer holds at most {Array.MaxLength:N0} states")
            : ((end - start) / KeysPerBucket) + 1;
        budget.Reserve(bytes = buckets * KeyTable.BucketBytes);
        (this.budget, table) = (budget, new KeyTable(buckets, hasNumbers: true, usesVectors: true));
        Workers.Share(Workers.For(end - start, threads), start, end, ChunkSize, (_, from, to) => Fill(store, from, (int)(to - from), (int)(from - start)));
    }

    /// <summary>The key's place in the range, or -1.</summary>
    public int Find(ulong key) => table.Find(key) is not 0 and nint slot ? KeyTable.NumberOf(slot) - 1 : -1;

    /// <summary>The places of keys that are all in the range.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(ReadOnlySpan<ulong> keys, Span<int> places)
    {
        Span<nint> slots = stackalloc nint[ChunkSize];
        for (int start = 0; start < keys.Length; start += ChunkSize)
        {
            ReadOnlySpan<ulong> batch = keys.Slice(start, Math.Min(ChunkSize, keys.Length - start));
            if (table.Insert(batch, slots, places[start..]) > 0)
            {
                throw new InternalErrorException("A successor is not in the next layer.");
            }

            for (int i = 0; i < batch.Length; i++)
            {
                places[start + i] = KeyTable.NumberOf(slots[i]) - 1;
            }
        }
    }

    public void Dispose()
    {
        table.Dispose();
        budget.Release(bytes);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(StateStore store, long from, int count, int firstPlace)
    {
        Span<ulong> keys = stackalloc ulong[count];
        Span<nint> slots = stackalloc nint[count];
        for (int i = 0; i < count; i++)
        {
            keys[i] = store.KeyAt(from + i);
        }

        table.Insert(keys, slots, stackalloc int[count]);
        for (int i = 0; i < count; i++)
        {
            KeyTable.NumberOf(slots[i]) = firstPlace + i + 1;
        }
    }
}
