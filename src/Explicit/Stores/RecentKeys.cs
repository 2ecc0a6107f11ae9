using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>
/// One thread's way to add keys to a store. Interleavings lead to the same state from neighbours in the queue, so a table of the
/// latest keys, small enough for the processor's cache, spares most visits to main memory. It holds whole keys, so it is exact.
/// </summary>
internal sealed unsafe class RecentKeys(StateStore store, PendingKeys pending)
{
    /// <summary>Half a megabyte.</summary>
    private const int LargestBits = 16;

    /// <summary>A key is stored inverted, so that zero is empty. In a store with numbers, its number follows it.</summary>
    private ulong[] entries = [];

    private int shift;
    private long forgotten;

    /// <summary>Gives the number of each key if the store has numbers. If not, the keys that may be new are left pending.</summary>
    public void Add(ReadOnlySpan<ulong> keys, Span<int> numbers)
    {
        // The table grows with the store, so that a small search does not pay for clearing it.
        int bits = entries.Length == 1 << LargestBits ? LargestBits : Math.Clamp(BitOperations.Log2((ulong)store.Visited) - 2, 4, LargestBits);
        if (entries.Length < 1 << bits)
        {
            (entries, shift) = (new ulong[1 << bits], 64 - bits + (store.HasNumbers ? 1 : 0));
        }

        // A key that the store has forgotten must reach it again, or a step back to an earlier layer would go unseen.
        if (forgotten != store.Forgotten)
        {
            forgotten = store.Forgotten;
            Array.Clear(entries);
        }

        for (int start = 0; start < keys.Length; start += StateStore.BatchSize)
        {
            ReadOnlySpan<ulong> batch = keys.Slice(start, Math.Min(StateStore.BatchSize, keys.Length - start));
            if (store.HasNumbers)
            {
                AddNumbered(batch, numbers.Slice(start, batch.Length));
            }
            else
            {
                AddPlain(batch);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Place(ulong key, int shift) => ((key ^ (key >> 29)) * 0x9E3779B97F4A7C15) >> shift;

    private void AddPlain(ReadOnlySpan<ulong> keys)
    {
        nint count = 0;
        int distance = shift;
        fixed (ulong* table = entries, missed = pending.Room(keys.Length))
        {
            foreach (ulong key in keys)
            {
                ulong* entry = table + Place(key, distance);
                missed[count] = key;
                count += *entry != ~key ? 1 : 0;
                *entry = ~key;
            }
        }

        pending.Add((int)count);
    }

    [SkipLocalsInit]
    private void AddNumbered(ReadOnlySpan<ulong> keys, Span<int> numbers)
    {
        ulong* missed = stackalloc ulong[StateStore.BatchSize];
        int* places = stackalloc int[StateStore.BatchSize];
        int* found = stackalloc int[StateStore.BatchSize];
        int count = 0, distance = shift;
        fixed (ulong* table = entries)
        {
            for (int i = 0; i < keys.Length; i++)
            {
                ulong key = keys[i];
                ulong* entry = table + (2 * Place(key, distance));
                numbers[i] = (int)entry[1];
                missed[count] = key;
                places[count] = i;
                count += *entry != ~key ? 1 : 0;
            }

            store.Add(new ReadOnlySpan<ulong>(missed, count), new Span<int>(found, count));
            for (int i = 0; i < count; i++)
            {
                ulong* entry = table + (2 * Place(missed[i], distance));
                entry[0] = ~missed[i];
                entry[1] = (ulong)(numbers[places[i]] = found[i]);
            }
        }
    }
}
