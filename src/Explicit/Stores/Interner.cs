using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace ExplicitCheck.Explicit;

/// <summary>
/// Gives each distinct vector of words the next number, exactly. Any thread may use it: finding takes no lock and adding
/// does, which suits sets that are read far more often than they grow.
/// </summary>
internal sealed unsafe class Interner(int width, Budget budget) : IDisposable
{
    /// <summary>Up to this width a chain of multiplications is quicker than a general hash function.</summary>
    private const int NarrowWidth = 8;

    private const int MaximumCount = 1 << 30;

    private readonly WordList values = new(width, budget);
    private readonly Lock writing = new();
    private readonly List<Table> retired = [];
    private Table table = new(bits: 6, budget);

    public int Count { get; private set; }

    public ReadOnlySpan<ulong> this[int number] => values[number];

    /// <summary>The words of consecutive vectors: one at least, and as many of those asked for as lie together.</summary>
    public ReadOnlySpan<ulong> From(int number, int most) => values.RunAt(number, Math.Min(most, Count - number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Hash(ReadOnlySpan<ulong> vector)
    {
        if (vector.Length > NarrowWidth)
        {
            return (uint)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(vector));
        }

        ulong hash = 0;
        foreach (ulong word in vector)
        {
            hash = (hash ^ word) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 32;
        }

        return (uint)((hash * 0xD6E8FEB86659FD93) >> 32);
    }

    public int Intern(ReadOnlySpan<ulong> vector) => Intern(vector, Hash(vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Intern(ReadOnlySpan<ulong> vector, uint hash)
    {
        int number = Find(vector, hash);
        return number >= 0 ? number : Add(vector, hash);
    }

    /// <summary>The vector's number, or -1.</summary>
    public int Find(ReadOnlySpan<ulong> vector) => Find(vector, Hash(vector));

    /// <summary>Interns many vectors, in passes that each fetch what the next will read.</summary>
    /// <param name="vectors">Vector i starts at i times the stride.</param>
    /// <param name="chosen">The vectors to intern.</param>
    /// <param name="hashes">Room for a hash of each of those.</param>
    /// <param name="numbers">Gets the number of vector i at i.</param>
    public void InternMany(ReadOnlySpan<ulong> vectors, int stride, ReadOnlySpan<int> chosen, Span<uint> hashes, Span<int> numbers)
    {
        Table current = Volatile.Read(ref table);
        for (int i = 0; i < chosen.Length; i++)
        {
            hashes[i] = Hash(vectors.Slice(chosen[i] * stride, width));
            Prefetch(current.Slots + (hashes[i] >> current.Shift));
        }

        for (int i = 0; i < chosen.Length; i++)
        {
            int guess = numbers[chosen[i]] = current.FirstWith(hashes[i]);
            if (guess >= 0)
            {
                ulong* stored = (ulong*)Unsafe.AsPointer(ref values.At(guess));
                Prefetch(stored);
                Prefetch(stored + width - 1);
            }
        }

        for (int i = 0; i < chosen.Length; i++)
        {
            ReadOnlySpan<ulong> vector = vectors.Slice(chosen[i] * stride, width);
            ref int number = ref numbers[chosen[i]];
            if (number < 0 || !Holds(number, vector))
            {
                number = Intern(vector, hashes[i]);
            }
        }
    }

    /// <summary>Frees the tables that it has outgrown. No other thread may be using it.</summary>
    public void Tidy()
    {
        if (retired.Count > 0)
        {
            retired.ForEach(old => old.Dispose());
            retired.Clear();
        }
    }

    public void Dispose()
    {
        Tidy();
        table.Dispose();
        values.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(ulong* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(ReadOnlySpan<ulong> vector, uint hash)
    {
        Table current = Volatile.Read(ref table);
        for (uint place = hash >> current.Shift; ; place = (place + 1) & current.Mask)
        {
            ulong slot = Volatile.Read(ref current.Slots[place]);
            int number = (int)slot - 1;
            if (slot == 0 || (slot >> 32 == hash && Holds(number, vector)))
            {
                return number;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Holds(int number, ReadOnlySpan<ulong> vector)
    {
        ref ulong stored = ref values.At(number);
        ulong difference = 0;
        for (int i = 0; i < vector.Length; i++)
        {
            difference |= Unsafe.Add(ref stored, i) ^ vector[i];
        }

        return difference == 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Add(ReadOnlySpan<ulong> vector, uint hash)
    {
        lock (writing)
        {
            int number = Find(vector, hash);
            if (number >= 0)
            {
                return number;
            }

            if (Count == MaximumCount)
            {
                throw new LimitException($"one part of the state has more than {MaximumCount} values");
            }

            if (Count > table.Mask / 2)
            {
                Grow();
            }

            values.EnsureCapacity(Count + 1);
            vector.CopyTo(values[Count]);
            table.Put(((ulong)hash << 32) | (uint)(Count + 1));
            return Count++;
        }
    }

    private void Grow()
    {
        var larger = new Table(BitOperations.PopCount(table.Mask) + 1, budget);
        for (long place = 0; place <= table.Mask; place++)
        {
            if (table.Slots[place] != 0)
            {
                larger.Put(table.Slots[place]);
            }
        }

        // Other threads may still be reading the old table.
        retired.Add(table);
        Volatile.Write(ref table, larger);
    }

    /// <summary>A slot holds a vector's hash above its number plus one.</summary>
    private sealed class Table : IDisposable
    {
        private readonly NativeBlock block;

        public Table(int bits, Budget budget)
        {
            block = new NativeBlock((long)sizeof(ulong) << bits, budget);
            Slots = (ulong*)block.Start;
            (Shift, Mask) = (32 - bits, (1u << bits) - 1);
        }

        public ulong* Slots { get; }

        public int Shift { get; }

        public uint Mask { get; }

        /// <summary>The number of the first vector with this hash, or -1.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int FirstWith(uint hash)
        {
            for (uint place = hash >> Shift; ; place = (place + 1) & Mask)
            {
                ulong slot = Volatile.Read(ref Slots[place]);
                if (slot >> 32 == hash || slot == 0)
                {
                    return (int)slot - 1;
                }
            }
        }

        public void Put(ulong slot)
        {
            uint place = (uint)(slot >> 32) >> Shift;
            while (Slots[place] != 0)
            {
                place = (place + 1) & Mask;
            }

            Volatile.Write(ref Slots[place], slot);
        }

        public void Dispose() => block.Dispose();
    }
}
