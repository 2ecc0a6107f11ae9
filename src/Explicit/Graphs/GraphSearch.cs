namespace ExplicitCheck.Explicit;

/// <summary>Builds a state graph breadth first, on all the graph's threads. It applies no proviso of its own.</summary>
internal sealed class GraphSearch(StateGraph graph, Func<IEventSelector>? selectors = null) : IGraphSearch
{
    private readonly BreadthFirst search = new(graph.Store, graph.Threads, () => graph.NewExpander(selectors?.Invoke()));

    public StateGraph Graph { get; } = graph;

    public bool IsReduced => selectors is not null;

    /// <summary>All states before this one have been expanded.</summary>
    public int Next => (int)search.Next;

    /// <summary>How often it has expanded states ahead of their turn.</summary>
    public int Dives { get; private set; }

    public bool Run(long untilStates = long.MaxValue)
    {
        while (!search.IsFinished && Graph.Count < untilStates)
        {
            Advance();
        }

        return search.IsFinished;
    }

    /// <summary>Expands the pending states before this one, and no others. It must be the search's first work.</summary>
    public void ExpandBelow(int end)
    {
        search.Resume(default, endOfLevel: end);
        while (search.Next < end)
        {
            Advance();
        }
    }

    /// <summary>Gives the states all their steps. Call <see cref="Run"/> again for the states that this finds.</summary>
    public void ExpandFully(IEnumerable<int> states)
    {
        Dives++;
        foreach (int state in states)
        {
            Graph.Expand(state, search.Own, fully: true);
        }
    }

    /// <summary>Expands so many pending states depth first. That closes long cycles far sooner than going level by level does.</summary>
    public void Dive(int states)
    {
        Dives++;
        var pending = new Stack<int>();
        pending.Push(Graph.Count - 1);
        while (states > 0 && pending.TryPop(out int state))
        {
            if (Graph.ExpansionOf(state) == Expansion.Pending)
            {
                Graph.Expand(state, search.Own);
                states--;
                foreach (int target in Graph.Successors(state))
                {
                    pending.Push(target);
                }
            }
        }
    }

    private void Advance()
    {
        try
        {
            search.Advance();
        }
        catch (StateFaultException met)
        {
            throw Graph.WithRun(met);
        }

        Graph.AdmitStates();
    }
}
