using System.Runtime.CompilerServices;

namespace ExplicitCheck.Symbolic;

// The operation cache: direct-mapped and lossy. A key has an edge in the low 30 bits of each half, and two bits of the
// operation above each. No operation looks up two false operands, so a zeroed entry matches nothing.
internal sealed unsafe partial class BddManager
{
    private const int EdgeMask = (1 << 30) - 1;

    /// <summary>The cache may reach this many entries however few the nodes are: an operation can visit far more pairs than it makes nodes.</summary>
    private const int AmpleCache = 1 << 18;

    private NativeBlock? cacheBlock;
    private CacheEntry* cache;
    private int cacheSize;
    private int cacheShift;
    private long stepsAtCacheResize;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Key(Operation operation, int first, int second) =>
        Pair(first, second) | (((ulong)operation & 3) << 30) | ((ulong)operation >> 2 << 62);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CacheEntry* EntryFor(ulong key, int third) => cache + (Hash(key, third) >> cacheShift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Recall(ulong key, int third, out int result)
    {
        CacheEntry* entry = EntryFor(key, third);
        result = entry->Result;
        return entry->Key == key && entry->Third == third;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Remember(ulong key, int third, int result)
    {
        CacheEntry* entry = EntryFor(key, third);
        entry->Key = key;
        entry->Third = third;
        entry->Result = result;
        if ((++Steps & (StepsPerPoll - 1)) == 0)
        {
            Poll();
        }

        return result;
    }

    private void GrowCacheIfBusy()
    {
        long work = Steps - stepsAtCacheResize;
        bool isSmall = cacheSize < Math.Max(AmpleCache, capacity / 2);
        bool isThrashing = work > 64L * cacheSize && cacheSize < Math.Max(16 * AmpleCache, capacity);
        if (((isSmall && work > cacheSize) || isThrashing) && Budget.FreeBytes > 16L * cacheSize * sizeof(CacheEntry))
        {
            ResizeCache(cacheSize * (cacheSize < AmpleCache / 2 ? 4 : 2));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ResizeCache(int size)
    {
        var block = new NativeBlock((long)size * sizeof(CacheEntry), Budget);
        var old = new ReadOnlySpan<CacheEntry>(cache, cacheSize);
        cache = (CacheEntry*)block.Start;
        (cacheSize, cacheShift, stepsAtCacheResize) = (size, 64 - int.Log2(size), Steps);
        foreach (CacheEntry entry in old)
        {
            if (entry.Key != 0)
            {
                *EntryFor(entry.Key, entry.Third) = entry;
            }
        }

        cacheBlock?.Dispose();
        cacheBlock = block;
    }

    /// <summary>Drops the entries that name a freed node. The rest are worth keeping: a fixpoint asks for them again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepCache()
    {
        for (CacheEntry* entry = cache; entry < cache + cacheSize; entry++)
        {
            var operation = (Operation)(((entry->Key >> 30) & 3) | (entry->Key >> 62 << 2));
            if (Level(entry->Result) == FreeLevel
                || Level((int)entry->Key & EdgeMask) == FreeLevel
                || Level((int)(entry->Key >> 32) & EdgeMask) == FreeLevel
                || (operation < Operation.Rename && Level(entry->Third) == FreeLevel))
            {
                *entry = default;
            }
        }
    }

    private struct CacheEntry
    {
        public ulong Key;
        public int Third;
        public int Result;
    }
}
