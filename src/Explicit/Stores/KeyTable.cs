using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ExplicitCheck.Explicit;

/// <summary>
/// An open-addressed set of 64-bit keys, of a fixed size, that threads fill without locks. A bucket is one cache line: eight
/// keys, or five keys with a number each. Keys are stored inverted, so that zeroed memory is empty.
/// </summary>
internal sealed unsafe class KeyTable : IDisposable
{
    public const int BucketBytes = 64;

    /// <summary>The table lies in segments, so that an outgrown one can be freed piece by piece as it is copied.</summary>
    public const int SegmentShift = 17;

    private const int BucketWords = BucketBytes / sizeof(ulong);
    private const int NumberedSlots = 5;
    private const int PrefetchDistance = 32;

    private readonly List<NativeBlock> blocks = [];
    private readonly nint[] segments;
    private readonly uint slotMask;
    private readonly bool usesVectors;

    public KeyTable(long buckets, bool hasNumbers, bool usesVectors)
    {
        (Buckets, HasNumbers, this.usesVectors) = (buckets, hasNumbers, usesVectors);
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

    public int SegmentCount => segments.Length;

    public long Slots => Buckets * SlotsPerBucket;

    private int SlotsPerBucket => HasNumbers ? NumberedSlots : BucketWords;

    /// <summary>Where the number of the key in a slot is kept, plus one: 0 means that it is about to be written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref int NumberOf(nint slot) => ref ((int*)((slot & -BucketBytes) + (NumberedSlots * sizeof(ulong))))[(slot & (BucketBytes - 1)) >> 3];

    /// <summary>Adds the keys, gives the slot of each, lists the indices of the new ones, and returns how many those are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Insert(ReadOnlySpan<ulong> keys, Span<nint> slots, Span<int> fresh)
    {
        slots = slots[..keys.Length];
        for (int i = 0; i < Math.Min(PrefetchDistance, keys.Length); i++)
        {
            slots[i] = Prefetch(keys[i]);
        }

        int added = 0;
        for (int i = 0; i < keys.Length; i++)
        {
            if (i + PrefetchDistance < keys.Length)
            {
                slots[i + PrefetchDistance] = Prefetch(keys[i + PrefetchDistance]);
            }

            fresh[added] = i;
            slots[i] = (nint)Claim((ulong*)slots[i], keys[i], ref added);
        }

        return added;
    }

    /// <summary>The key's slot, or 0.</summary>
    public nint Find(ulong key)
    {
        for (long index = Home(key); ; index = (index + 1) % Buckets)
        {
            ulong* bucket = Bucket(index);
            if (Candidates(bucket, ~key) is not 0 and uint candidates)
            {
                ulong* slot = bucket + BitOperations.TrailingZeroCount(candidates);
                return *slot == ~key ? (nint)slot : 0;
            }
        }
    }

    /// <summary>Moves one segment's keys to a larger table and frees it. Homes keep their order, so both are walked in sequence.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveSegment(int segment, KeyTable larger)
    {
        int added = 0, slots = SlotsPerBucket;
        ulong* end = (ulong*)segments[segment] + (BucketsIn(segment) * BucketWords);
        for (ulong* bucket = (ulong*)segments[segment]; bucket < end; bucket += BucketWords)
        {
            for (ulong* slot = bucket; slot < bucket + slots && *slot != 0; slot++)
            {
                ulong* moved = larger.Claim(larger.Bucket(larger.Home(~*slot)), ~*slot, ref added);
                if (HasNumbers)
                {
                    NumberOf((nint)moved) = NumberOf((nint)slot);
                }
            }
        }

        blocks[segment].Dispose();
    }

    public void Dispose() => blocks.ForEach(block => block.Dispose());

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong* Claim(ulong* bucket, ulong key, ref int added)
    {
        for (long index = -1; ;)
        {
            uint candidates = Candidates(bucket, ~key);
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

    /// <summary>A bit for each slot that is empty or holds the value. Each slot is read once, or a key that arrives meanwhile could be missed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Candidates(ulong* bucket, ulong stored)
    {
        if (Vector256.IsHardwareAccelerated && usesVectors)
        {
            Vector256<ulong> wanted = Vector256.Create(stored), low = Vector256.Load(bucket), high = Vector256.Load(bucket + 4);
            return slotMask & ((Vector256.Equals(low, wanted) | Vector256.Equals(low, Vector256<ulong>.Zero)).ExtractMostSignificantBits()
                | ((Vector256.Equals(high, wanted) | Vector256.Equals(high, Vector256<ulong>.Zero)).ExtractMostSignificantBits() << 4));
        }

        for (int i = 0; i < BucketWords; i++)
        {
            ulong value = Volatile.Read(ref bucket[i]);
            if (value == 0 || value == stored)
            {
                return slotMask & (1u << i);
            }
        }

        return 0;
    }
}
