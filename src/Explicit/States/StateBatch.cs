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

    /// <summary>Adds the states with these keys.</summary>
    public void Add(ReadOnlySpan<ulong> keys, TreeCursor cursor)
    {
        if (!cursor.KeysAreStates)
        {
            foreach (ulong key in keys)
            {
                Add(cursor.MoveTo(key));
            }

            return;
        }

        MakeRoom(keys.Length);
        Span<byte> all = bytes;
        int length = Length, size = firstBytes;
        foreach (ulong key in keys)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(all[length..], key);
            length += size;
        }

        (Count, Length) = (Count + keys.Length, length);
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
