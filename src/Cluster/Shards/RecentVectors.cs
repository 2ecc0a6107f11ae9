using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExplicitCheck.Cluster;

/// <summary>The latest vectors that one thread has sent, so that it seldom sends one twice. It holds them whole, so it is exact.</summary>
internal sealed class RecentVectors
{
    private const int Words = 1 << 16;

    private readonly ulong[] entries;
    private readonly int mask;

    public RecentVectors(int width)
    {
        mask = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2, Words / width)) - 1;
        entries = new ulong[(mask + 1) * width];

        // Empty entries hold the vector of zeros, which can match only in its own place. There one that belongs elsewhere stands in for it.
        ulong[] other = new ulong[width];
        int place = PlaceOf(Sharding.Hash(other));
        while (PlaceOf(Sharding.Hash(other)) == place)
        {
            other[0]++;
        }

        other.CopyTo(entries, place * width);
    }

    /// <summary>Remembers the vector, and says whether it is new to the table.</summary>
    /// <param name="hash">Its <see cref="Sharding.Hash"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(ReadOnlySpan<ulong> vector, ulong hash)
    {
        Span<ulong> entry = entries.AsSpan(PlaceOf(hash) * vector.Length, vector.Length);
        ulong difference = 0;
        for (int i = 0; i < entry.Length; i++)
        {
            difference |= entry[i] ^ vector[i];
            entry[i] = vector[i];
        }

        return difference != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(ulong hash) => (int)hash & mask;
}
