using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>
/// Packed states as bytes, for a file or a message. A word takes only the bytes that its fields reach into. A state of several
/// words starts with a bit for each, and leaves out those that are as in the state before it.
/// </summary>
internal sealed class StateCodec
{
    private readonly int[] sizes;
    private readonly int flagBytes;

    public StateCodec(IReadOnlyList<Field> fields)
    {
        sizes = new int[1 + fields.Select(field => field.Word).DefaultIfEmpty().Max()];
        foreach (Field field in fields)
        {
            sizes[field.Word] = Math.Max(sizes[field.Word], (field.Shift + field.Bits + 7) / 8);
        }

        flagBytes = Words == 1 ? 0 : (Words + 7) / 8;
    }

    public StateCodec(Model model, StateLayout layout)
        : this([.. model.Variables.Select(variable => layout[variable])])
    {
    }

    public int Words => sizes.Length;

    /// <summary>The room that writing one state needs.</summary>
    public int MostBytes => flagBytes + (Words * sizeof(ulong));

    /// <summary>The bytes of the first word.</summary>
    public int FirstBytes => sizes[0];

    /// <summary>Writes a state of several words, and gives the number of bytes.</summary>
    public int Write(ReadOnlySpan<ulong> state, Span<ulong> previous, Span<byte> bytes)
    {
        int length = flagBytes;
        bytes[..flagBytes].Clear();
        for (int i = 0; i < sizes.Length; i++)
        {
            if (state[i] != previous[i])
            {
                bytes[i >> 3] |= (byte)(1 << (i & 7));
                BinaryPrimitives.WriteUInt64LittleEndian(bytes[length..], previous[i] = state[i]);
                length += sizes[i];
            }
        }

        return length;
    }

    /// <summary>The words of all the states, in a buffer that is replaced if it is too small.</summary>
    public ReadOnlySpan<ulong> Read(ReadOnlySpan<byte> bytes, int count, ref ulong[] buffer)
    {
        buffer = buffer.Length < count * Words ? new ulong[count * Words] : buffer;
        Span<ulong> words = buffer.AsSpan(0, count * Words);
        if (Words == 1)
        {
            for (int state = 0, size = sizes[0]; state < words.Length; state++)
            {
                words[state] = WordAt(bytes, state * size, size);
            }

            return words;
        }

        for (int start = 0, at = 0; start < words.Length; start += Words)
        {
            ReadOnlySpan<byte> flags = bytes.Slice(at, flagBytes);
            at += flagBytes;
            for (int i = 0; i < Words; i++)
            {
                bool isGiven = (flags[i >> 3] >> (i & 7) & 1) != 0;
                words[start + i] = isGiven ? WordAt(bytes, at, sizes[i]) : start == 0 ? 0 : words[start - Words + i];
                at += isGiven ? sizes[i] : 0;
            }
        }

        return words;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong WordAt(ReadOnlySpan<byte> bytes, int at, int size)
    {
        if (size > 0 && at + sizeof(ulong) <= bytes.Length)
        {
            return BinaryPrimitives.ReadUInt64LittleEndian(bytes[at..]) & (ulong.MaxValue >> (64 - (8 * size)));
        }

        ulong word = 0;
        for (int i = 0; i < size; i++)
        {
            word |= (ulong)bytes[at + i] << (8 * i);
        }

        return word;
    }
}
