using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>States on their way to a file or a message, in the bytes of a <see cref="StateCodec"/>.</summary>
internal sealed class StateBatch(StateCodec codec)
{
    private readonly ulong[] previous = new ulong[codec.Words];
    private readonly int room = codec.MostBytes;
    private readonly int firstBytes = codec.FirstBytes;
    private byte[] bytes = [];

    public int Count { get; private set; }

    public int Length { get; private set; }

    public ReadOnlySpan<byte> Bytes => bytes.AsSpan(0, Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<ulong> state)
    {
        MakeRoom(1);
        Count++;
        if (state.Length == 1)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(Length), state[0]);
            Length += firstBytes;
        }
        else
        {
            Length += codec.Write(state, previous, bytes.AsSpan(Length));
        }
    }

    /// <summary>Adds states of one word each.</summary>
    public void AddWords(ReadOnlySpan<ulong> words)
    {
        MakeRoom(words.Length);
        Span<byte> all = bytes;
        int length = Length, size = firstBytes;
        foreach (ulong word in words)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(all[length..], word);
            length += size;
        }

        (Count, Length) = (Count + words.Length, length);
    }

    public void Clear()
    {
        (Count, Length) = (0, 0);
        Array.Clear(previous);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeRoom(int states)
    {
        if (bytes.Length - Length < states * room)
        {
            Array.Resize(ref bytes, 2 * (Length + (states * room)));
        }
    }
}
