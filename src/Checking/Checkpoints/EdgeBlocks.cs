using System.Runtime.InteropServices;

namespace ExplicitCheck.Checking;

/// <summary>
/// A graph's edges in a log. A state's entry is its number, a header, the targets and any events. The header holds the number of
/// edges, which a proviso may raise, and the <see cref="Expansion"/>. Entries come in any order, and a later one replaces an earlier.
/// </summary>
internal sealed class EdgeBlocks(StateGraph graph, LogWriter writer)
{
    private const int ExpansionBits = 2;
    private const int BlockIntegers = LogWriter.BlockBytes / sizeof(int);
    private const int SegmentShift = 16;
    private const int ChunkStates = 1 << 10;

    /// <summary>More would only wait for their turn to write.</summary>
    private const int MostThreads = 8;

    /// <summary>For each state, the header that the log holds. It lies in segments, so growing copies nothing.</summary>
    private readonly List<int[]> saved = [];

    private readonly Block?[] blocks = new Block?[Math.Clamp(graph.Threads, 1, MostThreads)];
    private readonly Lock turn = new();
    private long savedTransitions;

    /// <summary>The log holds edges for all states before this one.</summary>
    public int FirstPending { get; private set; }

    /// <summary>Appends the edges that have changed. True if it had to look at every state, which a dive or a proviso makes necessary.</summary>
    public bool WriteChanged()
    {
        int pending = graph.Count;
        Share(FirstPending, graph.Count, (block, from, to) =>
        {
            if (from < Volatile.Read(ref pending) && Copy(block, from, to, stopsAtPending: true) is int stop && stop < to)
            {
                lock (turn)
                {
                    pending = Math.Min(pending, stop);
                }
            }
        });
        FirstPending = pending;
        bool scansAll = savedTransitions != graph.Transitions;
        if (scansAll)
        {
            Write(0, graph.Count);
        }

        savedTransitions = graph.Transitions;
        return scansAll;
    }

    /// <summary>Appends those edges of a range of states that the log lacks.</summary>
    public void Write(int start, int end) => Share(start, end, (block, from, to) => Copy(block, from, to, stopsAtPending: false));

    /// <summary>Gives the graph the edges of a record.</summary>
    public void Restore(ReadOnlySpan<byte> record)
    {
        Cover();
        for (ReadOnlySpan<int> numbers = MemoryMarshal.Cast<byte, int>(record); !numbers.IsEmpty;)
        {
            int state = numbers[0], targets = numbers[1] >> ExpansionBits, events = graph.HasEvents ? targets : 0;
            SavedHeader(state) = numbers[1];
            graph.SetEdges(state, numbers.Slice(2, targets), numbers.Slice(2 + targets, events), (Expansion)(numbers[1] & ((1 << ExpansionBits) - 1)));
            numbers = numbers[(2 + targets + events)..];
        }

        savedTransitions = graph.Transitions;
    }

    private ref int SavedHeader(int state) => ref saved[state >> SegmentShift][state & ((1 << SegmentShift) - 1)];

    private void Cover()
    {
        while ((long)saved.Count << SegmentShift < graph.Count)
        {
            saved.Add(new int[1 << SegmentShift]);
        }
    }

    private void Share(int start, int end, Action<Block, int, int> work)
    {
        Cover();
        Workers.Share(Workers.For((end - start) / 16, blocks.Length), start, end, ChunkStates, (worker, from, to) =>
            work(blocks[worker] ??= new Block(), (int)from, (int)to));
        foreach (Block block in blocks.OfType<Block>())
        {
            Spill(block);
            (savedTransitions, block.NewTransitions) = (savedTransitions + block.NewTransitions, 0);
        }
    }

    /// <summary>Gives the state at which it stopped.</summary>
    private int Copy(Block block, int from, int to, bool stopsAtPending)
    {
        int state = from, length = block.Length, count = block.Count;
        long transitions = 0;
        for (; state < to; state++)
        {
            ReadOnlySpan<int> targets = graph.Successors(state), events = graph.Events(state);
            int header = (targets.Length << ExpansionBits) | (int)graph.ExpansionOf(state);
            if (header == (int)Expansion.Pending && stopsAtPending)
            {
                break;
            }

            ref int known = ref SavedHeader(state);
            if (known == header)
            {
                continue;
            }

            int size = 2 + targets.Length + events.Length;
            if (length + size > block.Numbers.Length)
            {
                Array.Resize(ref block.Numbers, 2 * (length + size));
            }

            Span<int> entry = block.Numbers.AsSpan(length, size);
            transitions += known == (int)Expansion.Pending ? targets.Length : 0;
            (entry[0], entry[1], known) = (state, header, header);
            targets.CopyTo(entry[2..]);
            events.CopyTo(entry[(2 + targets.Length)..]);
            (length, count) = (length + size, count + 1);
            if (length >= BlockIntegers)
            {
                (block.Length, block.Count, length, count) = (length, count, 0, 0);
                Spill(block);
            }
        }

        (block.Length, block.Count) = (length, count);
        block.NewTransitions += transitions;
        return state;
    }

    private void Spill(Block block)
    {
        if (block.Count > 0)
        {
            lock (turn)
            {
                writer.Edges(block.Count, MemoryMarshal.AsBytes(block.Numbers.AsSpan(0, block.Length)));
            }

            (block.Length, block.Count) = (0, 0);
        }
    }

    /// <summary>One thread's entries on their way to the log.</summary>
    private sealed class Block
    {
        public int[] Numbers = [];
        public int Length;
        public int Count;

        /// <summary>Of states that the log held as pending.</summary>
        public long NewTransitions;
    }
}
