using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>Numbered items of a few words each, off the managed heap. It grows by segments, so items never move and threads can share it.</summary>
internal sealed unsafe class WordList(int width, Budget budget) : IDisposable
{
    private const int SegmentWords = 1 << 18;

    private readonly int shift = BitOperations.Log2((uint)Math.Max(1, ((2 * SegmentWords) - 1) / width));
    private readonly List<NativeBlock> blocks = [];
    private readonly Lock growth = new();
    private nint[] segments = new nint[4];
    private long capacity;
    private int released;

    /// <summary>The first item that has not been released.</summary>
    public long First => (long)released << shift;

    public Span<ulong> this[long index] => new(Address(index), width);

    /// <summary>The first word of an item.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref ulong At(long index) => ref *Address(index);

    /// <summary>The words of at most so many items, up to the end of a segment.</summary>
    public Span<ulong> RunAt(long index, int items) => new(Address(index), width * (int)Math.Min(items, (((index >> shift) + 1) << shift) - index));

    /// <summary>Sets a run of items.</summary>
    public void Write(long index, ReadOnlySpan<ulong> words)
    {
        while (!words.IsEmpty)
        {
            Span<ulong> run = RunAt(index, words.Length / width);
            words[..run.Length].CopyTo(run);
            words = words[run.Length..];
            index += run.Length / width;
        }
    }

    public void EnsureCapacity(long items)
    {
        if (items > Volatile.Read(ref capacity))
        {
            Grow(items);
        }
    }

    /// <summary>Frees what it can of the items before this one, which may then not be read.</summary>
    public void ReleaseBefore(long index)
    {
        for (; released < index >> shift; released++)
        {
            blocks[released].Dispose();
            segments[released] = 0;
        }
    }

    public void Dispose()
    {
        blocks.ForEach(block => block.Dispose());
        segments = [];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong* Address(long index) => (ulong*)segments[index >> shift] + ((index & ((1L << shift) - 1)) * width);

    private void Grow(long items)
    {
        lock (growth)
        {
            while (capacity < items)
            {
                var block = new NativeBlock(((long)width * sizeof(ulong)) << shift, budget, willBeFilled: blocks.Count > 0);
                nint[] grown = blocks.Count < segments.Length ? segments : [.. segments, .. new nint[segments.Length]];
                grown[blocks.Count] = (nint)block.Start;
                blocks.Add(block);
                Volatile.Write(ref segments, grown);
                Volatile.Write(ref capacity, capacity + (1L << shift));
            }
        }
    }
}
