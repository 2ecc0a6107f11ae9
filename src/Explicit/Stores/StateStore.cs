using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ExplicitCheck.Explicit;

/// <summary>The visited states of a search, exactly, numbered in the order of their discovery. Threads add to it in batches.</summary>
internal sealed class StateStore : IDisposable
{
    public const int BatchSize = 1024;
    public const int LargestVisit = 4 * BatchSize;

    private const int FirstBuckets = 64;
    private const double UsualLoad = 0.8;
    private const double LoadWhenShortOfMemory = 0.93;

    /// <summary>A table of fewer buckets doubles; a larger one grows by half, which wastes less.</summary>
    private const long DoublingBuckets = 1 << 20;

    private readonly Budget budget;
    private readonly bool usesVectors;
    private readonly WordList keys;
    private readonly ReaderWriterLockSlim growth = new();
    private KeyTable table;
    private long limit;
    private Counts counts;
    private long reservedBytes;
    private int writers = 1;

    /// <param name="hasNumbers">Whether a state's number can be found from the state, which edges need.</param>
    public StateStore(StateLayout layout, bool hasNumbers, Budget budget, int threads = 1, bool usesVectors = true)
    {
        (Layout, this.budget, Threads, this.usesVectors) = (layout, budget, threads, usesVectors);
        Tree = new StateTree(layout, budget);
        keys = new WordList(1, budget);
        table = new KeyTable(FirstBuckets, hasNumbers, usesVectors);
        limit = LimitAt(UsualLoad);
    }

    public StateLayout Layout { get; }

    /// <summary>The most threads that its search uses.</summary>
    public int Threads { get; }

    public StateTree Tree { get; }

    public bool HasNumbers => table.HasNumbers;

    /// <summary>The most states in a store with numbers, which have 32 bits and index arrays.</summary>
    public int MostNumbered { get; set; } = Array.MaxLength;

    public long Count => Volatile.Read(ref counts.Listed);

    /// <summary>Also counts the states that have yet to be listed.</summary>
    public long Visited => Volatile.Read(ref counts.Visited);

    /// <summary>The states before this one no longer count as visited.</summary>
    public long Forgotten { get; private set; }

    /// <summary>Whether every state can still be read by its number.</summary>
    public bool IsWhole => keys.First == 0;

    public ulong KeyAt(long number) => keys.At(number);

    /// <summary>The keys of consecutive states: one at least, and as many of those asked for as lie together.</summary>
    public ReadOnlySpan<ulong> KeysFrom(long number, int most) => keys.RunAt(number, most);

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
        while (writers > 1 && table.Slots < 16L * writers * LargestVisit)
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
        (table, reservedBytes, Forgotten) = (new KeyTable(FirstBuckets, table.HasNumbers, usesVectors), 0, Count);
        limit = LimitAt(UsualLoad);
    }

    /// <summary>Adds the states with these keys, and gives the number of each if the store has numbers.</summary>
    public void Add(ReadOnlySpan<ulong> batch, Span<int> numbers)
    {
        for (int start = 0; start < batch.Length; start += BatchSize)
        {
            ReadOnlySpan<ulong> slice = batch.Slice(start, Math.Min(BatchSize, batch.Length - start));
            Enter(slice.Length);
            try
            {
                EnsureCapacity();
                Insert(slice, numbers.IsEmpty ? default : numbers[start..]);
            }
            finally
            {
                Leave();
            }
        }
    }

    /// <summary>
    /// The first half of <see cref="Add"/>, for a store without numbers and at most <see cref="LargestVisit"/> keys. It moves the new
    /// ones to the front, and says how many they are. The caller must <see cref="List"/> them.
    /// </summary>
    public int Visit(Span<ulong> batch)
    {
        Enter(batch.Length);
        try
        {
            EnsureCapacity();
            return Sift(batch);
        }
        finally
        {
            Leave();
        }
    }

    public void List(ReadOnlySpan<ulong> fresh) => keys.Write(Interlocked.Add(ref counts.Listed, fresh.Length) - fresh.Length, fresh);

    public void Dispose()
    {
        table.Dispose();
        keys.Dispose();
        Tree.Dispose();
        growth.Dispose();
        budget.Release(reservedBytes);
        reservedBytes = 0;
    }

    /// <summary>Makes room for so many keys, and keeps the table from growing until <see cref="Leave"/>.</summary>
    private void Enter(int more)
    {
        while (true)
        {
            if (writers > 1)
            {
                growth.EnterReadLock();
            }

            if (Visited + more <= limit)
            {
                return;
            }

            Leave();
            MakeRoom(more);
        }
    }

    private void Leave()
    {
        if (writers > 1)
        {
            growth.ExitReadLock();
        }
    }

    /// <summary>Nothing may fail once a key is in, because it must be listed, and another thread may wait for its number.</summary>
    private void EnsureCapacity()
    {
        long most = Visited + ((long)writers * LargestVisit);
        if (table.HasNumbers && most > MostNumbered)
        {
            throw new LimitException($"a state graph holds at most {MostNumbered:N0} states");
        }

        keys.EnsureCapacity(most);
    }

    [SkipLocalsInit]
    private int Sift(Span<ulong> batch)
    {
        Span<nint> slots = stackalloc nint[Math.Min(batch.Length, LargestVisit)];
        Span<int> fresh = stackalloc int[slots.Length];
        int added = table.Insert(batch, slots, fresh);
        for (int i = 0; i < added; i++)
        {
            batch[i] = batch[fresh[i]];
        }

        Interlocked.Add(ref counts.Visited, added);
        return added;
    }

    [SkipLocalsInit]
    private void Insert(ReadOnlySpan<ulong> batch, Span<int> numbers)
    {
        Span<nint> slots = stackalloc nint[batch.Length];
        Span<int> fresh = stackalloc int[batch.Length];
        int added = table.Insert(batch, slots, fresh);
        long first = 0;
        if (added > 0)
        {
            Interlocked.Add(ref counts.Visited, added);
            first = Interlocked.Add(ref counts.Listed, added) - added;
        }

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
            while (Visited + more > limit)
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
        old.MoveTo(larger, Threads);
        table = larger;
        limit = LimitAt(UsualLoad);
    }

    /// <summary>All threads write these, so they keep their distance from the fields that are only read.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Counts
    {
        [FieldOffset(120)]
        public long Visited;

        [FieldOffset(128)]
        public long Listed;
    }
}
