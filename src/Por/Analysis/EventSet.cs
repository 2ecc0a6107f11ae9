using System.Numerics;

namespace ExplicitCheck.Por;

/// <summary>An immutable set of events: the words of a bit set that are not zero, so that a small set is small in any model.</summary>
internal sealed class EventSet
{
    public EventSet(IEnumerable<int> events)
    {
        int[] sorted = [.. events];
        Array.Sort(sorted);
        var chunks = new Chunk[sorted.Length];
        int count = 0;
        foreach (int @event in sorted)
        {
            if (count == 0 || chunks[count - 1].Word != @event >> 6)
            {
                chunks[count++] = new Chunk(@event >> 6, 0);
            }

            chunks[count - 1] = new Chunk(@event >> 6, chunks[count - 1].Bits | (1UL << @event));
        }

        Array.Resize(ref chunks, count);
        Chunks = chunks;
    }

    public Chunk[] Chunks { get; }

    public IEnumerable<int> Members
    {
        get
        {
            foreach (Chunk chunk in Chunks)
            {
                for (ulong bits = chunk.Bits; bits != 0; bits &= bits - 1)
                {
                    yield return (chunk.Word << 6) + BitOperations.TrailingZeroCount(bits);
                }
            }
        }
    }

    public ulong[] ToBits(int words)
    {
        var bits = new ulong[words];
        foreach (Chunk chunk in Chunks)
        {
            bits[chunk.Word] = chunk.Bits;
        }

        return bits;
    }

    internal readonly record struct Chunk(int Word, ulong Bits);
}
