using System.Runtime.CompilerServices;
using ExplicitCheck.Models;

namespace ExplicitCheck.Explicit;

/// <summary>The visited states of a search, exactly, numbered in the order of their discovery. Threads add to it in batches.</summary>
internal sealed class StateStore : IDisposable
{
    public const int BatchSize = 1024;

    private const int FirstBuckets = 64;
    private const double UsualLoad = 0.8;
    private const double LoadWhenShortOfMemory = 0.93;

    /// <summary>A table of fewer buckets doubles; a larger one grows by half, which wastes less.</summary>
    private const long DoublingBuckets = 1 << 20;

    private readonly Budget budget;
    private readonly int threads;
    private readonly bool usesVectors;
    private readonly WordList keys;
    private readonly ReaderWriterLockSlim growth = new();
    private KeyTable table;
    private long limit;
    private long count;
    private long reservedBytes;
    private int writers = 1;

    /// <param name="hasNumbers">Whether a state's number can be found from the state, which edges need.</param>
    public StateStore(StateLayout layout, bool hasNumbers, Budget budget, int threads = 1, bool usesVectors = true)
    {
        (Layout, this.budget, this.threads, this.usesVectors) = (layout, budget, threads, usesVectors);
        Tree = new StateTree(layout, budget);
        keys = new WordList(1, budget);
        table = new KeyTable(FirstBuckets, hasNumbers, usesVectors);
        limit = LimitAt(UsualLoad);
    }

    public StateLayout Layout { get; }

    public StateTree Tree { get; }

    public bool HasNumbers => table.HasNumbers;

    public long Count => Volatile.Read(ref count);

    /// <summary>The states before this one no longer count as visited.</summary>
    public long Forgotten { get; private set; }

    /// <summary>Whether every state can still be read by its number.</summary>
    public bool IsWhole => keys.First == 0;

    public ulong KeyAt(long number) => keys.At(number);

    public void Read(long number, Span<ulong> state) => Tree.Decode(KeyAt(number), state);

    public long[] Values(long number)
    {
        ulong[] state = new ulong[Layout.Words];
        Read(number, state);
        return Layout.Unpack(state);
    }

    /// <summary>The state's number, or -1. No other thread may be adding.</summary>
    public int Find(ReadOnlySpan<ulong> state) => Tree.Find(state) is ulong key && table.Find(key) is not 0 and nint slot ? KeyTable.NumberOf(slot) - 1 : -1;

    /// <summary>Says how many threads will add at once from now on. None may be doing so.</summary>
    public void Expect(int writerCount)
    {
        Tree.Tidy();
        writers = writerCount;

        // The slots above the load limit must hold a batch of every thread.
        while (writers > 1 && table.Slots < 16L * writers * BatchSize)
        {
            Grow();
        }
    }

    /// <summary>Forgets the order of the states before this one. They still count as visited.</summary>
    public void ReleaseBefore(long number) => keys.ReleaseBefore(number);

    /// <summary>Empties the visited set, for a search in which no stored state can come again. They can still be read.</summary>
    public void ForgetVisited()
    {
        table.Dispose();
        budget.Release(reservedBytes);
        (table, reservedBytes, Forgotten) = (new KeyTable(FirstBuckets, table.HasNumbers, usesVectors), 0, count);
        limit = LimitAt(UsualLoad);
    }

    /// <summary>Adds the states with these keys, and gives the number of each if the store has numbers.</summary>
    public void Add(ReadOnlySpan<ulong> batch, Span<int> numbers)
    {
        for (int start = 0; start < batch.Length; start += BatchSize)
        {
            ReadOnlySpan<ulong> slice = batch.Slice(start, Math.Min(BatchSize, batch.Length - start));
            while (!TryAdd(slice, numbers.IsEmpty ? default : numbers[start..]))
            {
                MakeRoom(slice.Length);
            }
        }
    }

    public void Dispose()
    {
        table.Dispose();
        keys.Dispose();
        Tree.Dispose();
        growth.Dispose();
        budget.Release(reservedBytes);
        reservedBytes = 0;
    }

    private bool TryAdd(ReadOnlySpan<ulong> batch, Span<int> numbers)
    {
        bool isShared = writers > 1;
        if (isShared)
        {
            growth.EnterReadLock();
        }

        try
        {
            long stored = Count;
            if (stored + batch.Length > limit)
            {
                return false;
            }

            // Nothing may fail once a key is in, because another thread may wait for its number.
            long most = stored + ((long)writers * BatchSize);
            keys.EnsureCapacity(table.HasNumbers && most > Array.MaxLength ? throw new LimitException($"a state graph holds at most {Array.MaxLength} states") : most);
            Insert(batch, numbers);
            return true;
        }
        finally
        {
            if (isShared)
            {
                growth.ExitReadLock();
            }
        }
    }

    [SkipLocalsInit]
    private void Insert(ReadOnlySpan<ulong> batch, Span<int> numbers)
    {
        Span<nint> slots = stackalloc nint[batch.Length];
        Span<int> fresh = stackalloc int[batch.Length];
        int added = table.Insert(batch, slots, fresh);
        long first = added == 0 ? 0 : Interlocked.Add(ref count, added) - added;
        for (int i = 0; i < added; i++)
        {
            keys.At(first + i) = batch[fresh[i]];
        }

        if (!table.HasNumbers)
        {
            return;
        }

        for (int i = 0; i < added; i++)
        {
            Volatile.Write(ref KeyTable.NumberOf(slots[fresh[i]]), (int)(first + i + 1));
        }

        for (int i = 0; i < batch.Length; i++)
        {
            int number = Volatile.Read(ref KeyTable.NumberOf(slots[i]));
            numbers[i] = (number != 0 ? number : AwaitNumber(slots[i])) - 1;
        }
    }

    private static int AwaitNumber(nint slot)
    {
        for (SpinWait wait = default; ; wait.SpinOnce(sleep1Threshold: -1))
        {
            if (Volatile.Read(ref KeyTable.NumberOf(slot)) is not 0 and int number)
            {
                return number;
            }
        }
    }

    private long LimitAt(double load) => Forgotten + (long)(table.Slots * load);

    private void MakeRoom(int more)
    {
        growth.EnterWriteLock();
        try
        {
            while (count + more > limit)
            {
                Grow();
            }
        }
        finally
        {
            growth.ExitWriteLock();
        }
    }

    private void Grow()
    {
        long buckets = table.Buckets, wanted = buckets < DoublingBuckets ? buckets : buckets / 2;

        // The frontier needs room as well, and so does the copying.
        long affordable = budget.FreeBytes * 3 / 4 / KeyTable.BucketBytes, least = Math.Max(1, buckets / 8);
        if (affordable < least && limit < LimitAt(LoadWhenShortOfMemory))
        {
            limit = LimitAt(LoadWhenShortOfMemory);
            return;
        }

        long more = Math.Clamp(affordable, least, wanted);
        budget.Reserve(more * KeyTable.BucketBytes);
        reservedBytes += more * KeyTable.BucketBytes;
        KeyTable old = table, larger = new(buckets + more, table.HasNumbers, usesVectors);
        int next = -1;
        Workers.Run(Math.Min(threads, old.SegmentCount), _ =>
        {
            for (int segment; (segment = Interlocked.Increment(ref next)) < old.SegmentCount;)
            {
                old.MoveSegment(segment, larger);
            }
        });
        table = larger;
        limit = LimitAt(UsualLoad);
    }
}
