using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace ExplicitCheck.Explicit;

/// <summary>
/// An open-addressed set of 64-bit keys, of a fixed size, that threads fill without locks. A bucket is one cache line: eight
/// keys, or five keys with a number each. Keys are stored inverted, so that zeroed memory is empty.
/// </summary>
internal sealed unsafe partial class KeyTable : IDisposable
{
    public const int BucketBytes = 64;

    /// <summary>The table lies in segments, so that an outgrown one can be freed piece by piece as it is copied.</summary>
    private const int SegmentShift = 17;

    private const int BucketWords = BucketBytes / sizeof(ulong);
    private const int NumberedSlots = 5;
    private const int PrefetchDistance = 48;

    /// <summary>Vector code cannot be compiled ahead of time, and a smaller table does not repay compiling it.</summary>
    private const int LeastBucketsForVectors = 1 << 11;

    private readonly List<NativeBlock> blocks = [];
    private readonly nint[] segments;
    private readonly uint slotMask;
    private readonly bool usesVectors;

    public KeyTable(long buckets, bool hasNumbers, bool usesVectors)
    {
        (Buckets, HasNumbers, this.usesVectors) = (buckets, hasNumbers, usesVectors && buckets >= LeastBucketsForVectors);
        slotMask = (1u << SlotsPerBucket) - 1;
        segments = new nint[((buckets - 1) >> SegmentShift) + 1];
        for (int i = 0; i < segments.Length; i++)
        {
            blocks.Add(new NativeBlock(BucketsIn(i) * BucketBytes, budget: null));
            segments[i] = (nint)blocks[i].Start;
        }
    }

    public long Buckets { get; }

    public bool HasNumbers { get; }

    public long Slots => Buckets * SlotsPerBucket;

    private int SlotsPerBucket => HasNumbers ? NumberedSlots : BucketWords;

    /// <summary>Where the number of the key in a slot is kept, plus one: 0 means that it is about to be written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref int NumberOf(nint slot) => ref ((int*)((slot & -BucketBytes) + (NumberedSlots * sizeof(ulong))))[(slot & (BucketBytes - 1)) >> 3];

    /// <summary>Adds the keys, gives the slot of each, lists the indices of the new ones, and returns how many those are.</summary>
    public int Insert(ReadOnlySpan<ulong> keys, Span<nint> slots, Span<int> fresh) =>
        usesVectors ? InsertWithVectors(keys, slots, fresh) : Insert<PortableProbe>(keys, slots, fresh);

    /// <summary>The key's slot, or 0.</summary>
    public nint Find(ulong key)
    {
        for (long index = Home(key); ; index = (index + 1) % Buckets)
        {
            ulong* bucket = Bucket(index);
            if ((slotMask & PortableProbe.Candidates(bucket, ~key)) is not 0 and uint candidates)
            {
                ulong* slot = bucket + BitOperations.TrailingZeroCount(candidates);
                return *slot == ~key ? (nint)slot : 0;
            }
        }
    }

    public void Dispose() => blocks.ForEach(block => block.Dispose());

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int InsertWithVectors(ReadOnlySpan<ulong> keys, Span<nint> slots, Span<int> fresh) => Insert<VectorProbe>(keys, slots, fresh);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Insert<TProbe>(ReadOnlySpan<ulong> keys, Span<nint> slots, Span<int> fresh)
        where TProbe : struct, IProbe
    {
        slots = slots[..keys.Length];
        for (int i = 0; i < Math.Min(PrefetchDistance, keys.Length); i++)
        {
            slots[i] = Prefetch(keys[i]);
        }

        int added = 0, lastSlot = SlotsPerBucket - 1;
        for (int i = 0; i < keys.Length; i++)
        {
            if (i + PrefetchDistance < keys.Length)
            {
                slots[i + PrefetchDistance] = Prefetch(keys[i + PrefetchDistance]);
            }

            if (i + (PrefetchDistance / 2) < keys.Length)
            {
                PrefetchOverflow((ulong*)slots[i + (PrefetchDistance / 2)], lastSlot);
            }

            fresh[added] = i;
            slots[i] = (nint)Claim<TProbe>((ulong*)slots[i], keys[i], ref added);
        }

        return added;
    }

    private long BucketsIn(int segment) => Math.Min(1L << SegmentShift, Buckets - ((long)segment << SegmentShift));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Home(ulong key)
    {
        ulong mixed = key * 0x9E3779B97F4A7C15;
        return (long)(((((mixed ^ (mixed >> 32)) * 0xD6E8FEB86659FD93) >> 32) * (ulong)Buckets) >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong* Bucket(long index) => (ulong*)segments[index >> SegmentShift] + ((index & ((1 << SegmentShift) - 1)) * BucketWords);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private nint Prefetch(ulong key)
    {
        ulong* bucket = Bucket(Home(key));
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(bucket);
        }

        return (nint)bucket;
    }

    /// <summary>A full bucket sends a key on to the next one. There is no branch, since none could be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchOverflow(ulong* bucket, int lastSlot)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(bucket + ((bucket[lastSlot] != 0 ? 1 : 0) * BucketWords));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong* Claim<TProbe>(ulong* bucket, ulong key, ref int added)
        where TProbe : struct, IProbe
    {
        for (long index = -1; ;)
        {
            uint candidates = slotMask & TProbe.Candidates(bucket, ~key);
            if (candidates == 0)
            {
                index = (index < 0 ? Home(key) : index) + 1;
                index = index == Buckets ? 0 : index;
                bucket = Bucket(index);
                continue;
            }

            ulong* slot = bucket + BitOperations.TrailingZeroCount(candidates);
            if (*slot == ~key)
            {
                return slot;
            }

            if (Interlocked.CompareExchange(ref *slot, ~key, 0) == 0)
            {
                added++;
                return slot;
            }
        }
    }
}
