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
        if (bytes.Length - Length < room)
        {
            Array.Resize(ref bytes, 2 * (Length + room));
        }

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

    public void Clear()
    {
        (Count, Length) = (0, 0);
        Array.Clear(previous);
    }
}
