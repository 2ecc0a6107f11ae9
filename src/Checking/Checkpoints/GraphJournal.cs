using System.Runtime.InteropServices;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Por;

namespace ExplicitCheck.Checking;

/// <summary>Runs a search in steps, and keeps its graph in a checkpoint after each: the new states, and the edges that have changed.</summary>
internal sealed class GraphJournal : IGraphSearch
{
    private const int ExpansionBits = 2;
    private const int SmallestStep = 1 << 10;
    private const int LargestStep = 1 << 18;

    private readonly IGraphSearch search;
    private readonly LogWriter writer;
    private readonly int[] block = new int[LogWriter.BlockBytes / sizeof(int)];

    /// <summary>For each state that has been written, the header that the log holds: its number of edges, which a proviso may raise, and its <see cref="Expansion"/>.</summary>
    private readonly List<int> saved = [];

    private long savedTransitions;
    private int firstPending;
    private int blockLength;
    private int blockStates;

    private GraphJournal(IGraphSearch search, LogFile log) => (this.search, writer) = (search, new LogWriter(log, search.Graph.Model, search.Graph.Compiled.Layout));

    public StateGraph Graph => search.Graph;

    /// <summary>The search itself if the job keeps no checkpoint.</summary>
    /// <param name="search">It has not run yet.</param>
    public static IGraphSearch For(Job job, IGraphSearch search, IReadOnlyList<Spec> specs, Reduction reduction)
    {
        if (job.Options.OpenCheckpoint is not Checkpoint checkpoint)
        {
            return search;
        }

        string names = string.Join(", ", specs.Select(spec => spec.Name));
        if (search is not (GraphSearch or ProvisoSearch))
        {
            checkpoint.Notify($"the reduced search for {names} cannot be saved, so it starts from the beginning each time");
            return search;
        }

        LogFile log = checkpoint.LogOf(search.Graph.HasEvents ? "graph with events" : "graph", job.Model, specs, reduction);
        var journal = new GraphJournal(search, log);
        if (log.Entry.Length > 0)
        {
            journal.Restore(log);
            checkpoint.Notify($"resuming from a checkpoint of {search.Graph.Count:N0} states; the check of {names} on their graph is not saved, and starts again");
        }

        return journal;
    }

    public bool Run(long untilStates = long.MaxValue)
    {
        // A restored graph may be past the pause already, and whole.
        untilStates = Math.Max(untilStates, Graph.Count + 1L);
        bool isFinished, hasScanned = false;
        do
        {
            isFinished = search.Run(Math.Min(untilStates, (long)Graph.Count + Math.Clamp(Graph.Count / 16, SmallestStep, hasScanned ? int.MaxValue : LargestStep)));
            hasScanned = Record();
        }
        while (!isFinished && Graph.Count < untilStates);
        return isFinished;
    }

    /// <summary>True if it had to look at every state, which a dive or a proviso makes necessary.</summary>
    private bool Record()
    {
        writer.States(Graph.Store, saved.Count, Graph.Count);
        Cover();
        for (; firstPending < Graph.Count && Graph.ExpansionOf(firstPending) != Expansion.Pending; firstPending++)
        {
            WriteEdges(firstPending);
        }

        bool scansAll = savedTransitions != Graph.Transitions;
        for (int state = 0; scansAll && state < Graph.Count; state++)
        {
            WriteEdges(state);
        }

        Spill();
        writer.Mark(new SearchPosition(firstPending, savedTransitions = Graph.Transitions, 0));
        return scansAll;
    }

    private void Cover()
    {
        int known = saved.Count;
        CollectionsMarshal.SetCount(saved, Graph.Count);
        CollectionsMarshal.AsSpan(saved)[known..].Clear();
    }

    private void WriteEdges(int state)
    {
        int header = (Graph.Successors(state).Length << ExpansionBits) | (int)Graph.ExpansionOf(state);
        if (saved[state] == header)
        {
            return;
        }

        ReadOnlySpan<int> targets = Graph.Successors(state), events = Graph.Events(state);
        savedTransitions += saved[state] == (int)Expansion.Pending ? targets.Length : 0;
        int size = 2 + targets.Length + events.Length;
        if (blockLength + size > block.Length)
        {
            Spill();
        }

        Span<int> place = size <= block.Length ? block.AsSpan(blockLength, size) : new int[size];
        (place[0], place[1], saved[state]) = (state, header, header);
        targets.CopyTo(place[2..]);
        events.CopyTo(place[(2 + targets.Length)..]);
        if (size <= block.Length)
        {
            (blockLength, blockStates) = (blockLength + size, blockStates + 1);
        }
        else
        {
            writer.Edges(1, MemoryMarshal.AsBytes(place));
        }
    }

    private void Spill()
    {
        if (blockStates > 0)
        {
            writer.Edges(blockStates, MemoryMarshal.AsBytes(block.AsSpan(0, blockLength)));
            (blockLength, blockStates) = (0, 0);
        }
    }

    private void Restore(LogFile log)
    {
        using var reader = new LogReader(log, Graph.Model, Graph.Compiled.Layout);
        var loader = new StateLoader(Graph.Store);
        long count = 0;
        while (reader.MoveNext())
        {
            Graph.Budget.Poll();
            if (reader.Kind == RecordKind.Edges)
            {
                RestoreEdges(MemoryMarshal.Cast<byte, int>(reader.Bytes));
                continue;
            }

            foreach (int number in loader.Add(reader.States(), wantsNumbers: true))
            {
                count += number == count ? 1 : throw new InternalErrorException("A restored state did not get its old number.");
            }

            Graph.Store.Tree.Tidy();
            Graph.AdmitStates();
            Cover();
        }

        savedTransitions = Graph.Transitions;
    }

    private void RestoreEdges(ReadOnlySpan<int> numbers)
    {
        while (!numbers.IsEmpty)
        {
            int state = numbers[0], targets = numbers[1] >> ExpansionBits, events = Graph.HasEvents ? targets : 0;
            saved[state] = numbers[1];
            Graph.SetEdges(state, numbers.Slice(2, targets), numbers.Slice(2 + targets, events), (Expansion)(numbers[1] & ((1 << ExpansionBits) - 1)));
            numbers = numbers[(2 + targets + events)..];
        }
    }
}
