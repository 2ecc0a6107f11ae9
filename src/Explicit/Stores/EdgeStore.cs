using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>The edges of each state, off the managed heap: a header, the targets, and then the events if those are kept.</summary>
internal sealed unsafe class EdgeStore(bool hasEvents, Budget budget) : IDisposable
{
    private const int ExpansionBits = 2;

    private readonly WordList places = new(1, budget);
    private readonly List<NativeBlock> blocks = [];

    public bool HasEvents => hasEvents;

    /// <summary>Call it before reading or writing the edges of states below this number.</summary>
    public void EnsureStates(long count) => places.EnsureCapacity(count);

    public Expansion ExpansionOf(int state) => Header(state) is not null and var header ? (Expansion)(*header & ((1 << ExpansionBits) - 1)) : Expansion.Pending;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Targets(int state) => Header(state) is not null and var header ? new(header + 1, *header >> ExpansionBits) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Events(int state) =>
        hasEvents && Header(state) is not null and var header ? new(header + 1 + (*header >> ExpansionBits), *header >> ExpansionBits) : default;

    public void Dispose()
    {
        blocks.ForEach(block => block.Dispose());
        places.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int* Header(int state) => (int*)places.At(state);

    private int* Allocate(long integers)
    {
        var block = new NativeBlock(integers * sizeof(int), budget);
        lock (blocks)
        {
            blocks.Add(block);
        }

        return (int*)block.Start;
    }

    private int SizeOf(int edges) => 1 + (hasEvents ? 2 * edges : edges);

    private void Place(int state, int* header) => places.At(state) = (ulong)header;

    /// <summary>One thread's way to write edges.</summary>
    public sealed class Writer(EdgeStore store)
    {
        private const int LargestBlock = 1 << 20;

        private int* next;
        private int* end;
        private int blockSize = 1 << 9;

        /// <summary>Replaces the state's edges.</summary>
        public void Write(int state, ReadOnlySpan<int> targets, ReadOnlySpan<int> events, Expansion expansion)
        {
            int size = store.SizeOf(targets.Length);
            if (end - next < size)
            {
                blockSize = Math.Max(size, Math.Min(4 * blockSize, LargestBlock));
                next = store.Allocate(blockSize);
                end = next + blockSize;
            }

            *next = (targets.Length << ExpansionBits) | (int)expansion;
            targets.CopyTo(new Span<int>(next + 1, targets.Length));
            if (size > 1 + targets.Length)
            {
                events[..targets.Length].CopyTo(new Span<int>(next + 1 + targets.Length, targets.Length));
            }

            store.Place(state, next);
            next += size;
        }
    }
}
