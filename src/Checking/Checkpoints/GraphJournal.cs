namespace ExplicitCheck.Checking;

/// <summary>Runs a search in steps, and keeps its graph in a checkpoint after each: the new states, and the edges that have changed.</summary>
internal sealed class GraphJournal : IGraphSearch
{
    private const int SmallestStep = 1 << 10;
    private const int LargestStep = 1 << 18;

    private readonly IGraphSearch search;
    private readonly LogWriter writer;
    private readonly StateRecords states;
    private readonly EdgeBlocks edges;

    /// <summary>Null for a reduced graph, whose edges depend on more than their state.</summary>
    private readonly EdgeBacklog? backlog;

    private int written;
    private bool hasRun;
    private SearchPosition position;

    private GraphJournal(IGraphSearch search, LogFile log, TimeSpan interval)
    {
        (this.search, writer) = (search, new LogWriter(log, search.Graph.Model, search.Graph.Compiled.Layout));
        (states, edges) = (new StateRecords(writer), new EdgeBlocks(Graph, writer));
        backlog = search is GraphSearch { IsReduced: false } unreduced ? new EdgeBacklog(unreduced, edges, interval) : null;
    }

    public StateGraph Graph => search.Graph;

    /// <summary>The search itself without a checkpoint.</summary>
    /// <param name="search">It has not run yet.</param>
    public static IGraphSearch For(Checkpoint? checkpoint, IGraphSearch search, IReadOnlyList<Spec> specs, Reduction reduction)
    {
        if (checkpoint is null)
        {
            return search;
        }

        string names = string.Join(", ", specs.Select(spec => spec.Name));
        if (search is not (GraphSearch or ProvisoSearch))
        {
            checkpoint.Notify($"the reduced search for {names} cannot be saved, so it starts from the beginning each time");
            return search;
        }

        LogFile log = checkpoint.LogOf(search.Graph.HasEvents ? "graph with events" : "graph", search.Graph.Model, specs, reduction);
        var journal = new GraphJournal(search, log, checkpoint.Interval);
        if (log.Entry.Length > 0)
        {
            journal.Restore(log);
            checkpoint.Notify(
                $"resuming from a checkpoint of {search.Graph.Count:N0} states; the check of {names} on their graph is not saved, and starts again");
        }

        return journal;
    }

    public bool Run(long untilStates = long.MaxValue)
    {
        if (!hasRun)
        {
            hasRun = true;
            backlog?.Recompute();
        }

        // A restored graph may be past the pause already, and whole.
        untilStates = Math.Max(untilStates, Graph.Count + 1L);
        bool isFinished, hasScanned = false;
        do
        {
            isFinished =
                search.Run(Math.Min(untilStates, (long)Graph.Count + Math.Clamp(Graph.Count / 16, SmallestStep, hasScanned ? int.MaxValue : LargestStep)));
            hasScanned = Record();
        }
        while (!isFinished && Graph.Count < untilStates);
        return isFinished;
    }

    /// <summary>Saves the edges that had been put off, for a run that stops short of its answer.</summary>
    public void CatchUp()
    {
        if (backlog is { ExpandedBelow: > 0 })
        {
            backlog.CatchUp();
            writer.Mark(position);
        }
    }

    /// <summary>True if it had to look at every state.</summary>
    private bool Record()
    {
        states.Write(Graph.Store, written, Graph.Count);
        written = Graph.Count;
        bool hasScanned = backlog is null && edges.WriteChanged();
        backlog?.Write();
        writer.Mark(position = new SearchPosition(backlog?.ExpandedBelow ?? edges.FirstPending, Graph.Transitions, 0));
        return hasScanned;
    }

    private void Restore(LogFile log)
    {
        position = log.Entry.Position;
        backlog?.ExpandedBelow = (int)position.Next;
        using var reader = new LogReader(log, Graph.Model, Graph.Compiled.Layout, Graph.Budget, Graph.Store);
        while (reader.MoveNext())
        {
            Graph.Budget.Poll();
            if (reader.Kind == RecordKind.Edges)
            {
                edges.Restore(reader.Bytes);
                continue;
            }

            foreach (int number in reader.Load())
            {
                written += number == written ? 1 : throw new InternalErrorException("A restored state did not get its old number.");
            }

            Graph.Store.Tree.Tidy();
            Graph.AdmitStates();
        }

        states.SavedValues = reader.SavedValues;
    }
}
