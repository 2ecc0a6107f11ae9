using System.Runtime.CompilerServices;

namespace ExplicitCheck.Cluster;

/// <summary><see cref="RecentVectors"/> for states of one word. Those have at most 63 bits, so no inverted one is zero, which is empty.</summary>
internal sealed class RecentWords
{
    private const int Bits = 16;

    private readonly ulong[] entries = new ulong[1 << Bits];

    /// <summary>Remembers the words, and copies those that are new to the table. No branch depends on the data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int AddAll(ReadOnlySpan<ulong> words, Span<ulong> fresh)
    {
        int count = 0;
        Span<ulong> table = entries.AsSpan(0, 1 << Bits);
        foreach (ulong word in words)
        {
            ref ulong entry = ref table[(int)(((word ^ (word >> 29)) * 0x9E3779B97F4A7C15) >> (64 - Bits))];
            fresh[count] = word;
            count += entry != ~word ? 1 : 0;
            entry = ~word;
        }

        return count;
    }
}
