namespace ExplicitCheck.Explicit;

/// <summary>Turns paths of a graph into runs of its model.</summary>
internal static class GraphRuns
{
    public static InternalErrorException Lost() => new("A run that the search found cannot be traced.");

    /// <param name="events">The event of each step, or <see cref="Lookups.NoEvent"/> where any will do.</param>
    public static Run RunAlong(this StateGraph graph, IReadOnlyList<int> path, IReadOnlyList<int> events, int? loopStart)
    {
        StateSequence states = graph.Unpack(path);
        Event? EventAt(int place) => events[place] == Lookups.NoEvent ? null : graph.Model.Events[events[place]];
        return graph.Compiled.Orbits?.Lift(states, loopStart, graph.Budget)
            ?? Run.Through(graph.Model, states, graph.Budget, EventAt) with { LoopStart = loopStart };
    }

    /// <summary>A shortest run from one of the states that stays within a set, and ends in a part of it.</summary>
    public static Run RunWithin(this StateGraph graph, IEnumerable<int> starts, StateSet within, StateSet goal)
    {
        StateSet unseen = within.Copy();
        var queue = new Pile<(int State, int Parent)>(graph.Budget);
        int end = -1;
        foreach (int start in starts)
        {
            Visit(start, parent: -1);
        }

        for (int head = 0; end < 0; head++)
        {
            graph.Budget.PollAt(head);
            foreach (int target in head < queue.Count ? graph.Successors(queue[head].State) : throw Lost())
            {
                Visit(target, head);
            }
        }

        List<int> path = [];
        for (; end >= 0; end = queue[end].Parent)
        {
            path.Add(queue[end].State);
        }

        path.Reverse();
        return graph.RunAlong(path, [.. path.Zip(path.Skip(1), (from, to) => graph.Events(from).EventAt(graph.Successors(from).IndexOf(to)))], loopStart: null);

        void Visit(int state, int parent)
        {
            if (unseen[state])
            {
                unseen.Remove(state);
                end = end < 0 && goal[state] ? queue.Count : end;
                queue.Push((state, parent));
            }
        }
    }
}
