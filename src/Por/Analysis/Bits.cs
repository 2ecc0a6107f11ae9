using System.Numerics;

namespace ExplicitCheck.Por;

/// <summary>Plain bit sets.</summary>
internal static class Bits
{
    public static bool Has(this ulong[] bits, int index) => ((bits[index >> 6] >> index) & 1) != 0;

    public static IEnumerable<int> Members(this ulong[] bits)
    {
        for (int word = 0; word < bits.Length; word++)
        {
            for (ulong rest = bits[word]; rest != 0; rest &= rest - 1)
            {
                yield return (word << 6) + BitOperations.TrailingZeroCount(rest);
            }
        }
    }

    public static int Count(ReadOnlySpan<ulong> bits)
    {
        int count = 0;
        foreach (ulong word in bits)
        {
            count += BitOperations.PopCount(word);
        }

        return count;
    }

    public static ulong[] Complement(this ulong[] bits) => bits.Neither(bits);

    /// <summary>The indices that are in neither set.</summary>
    public static ulong[] Neither(this ulong[] first, ulong[] second)
    {
        ulong[] neither = new ulong[first.Length];
        for (int word = 0; word < neither.Length; word++)
        {
            neither[word] = ~(first[word] | second[word]);
        }

        return neither;
    }

    public static void Fill(Span<ulong> bits, ReadOnlySpan<int> members)
    {
        bits.Clear();
        foreach (int member in members)
        {
            bits[member >> 6] |= 1UL << member;
        }
    }
}
