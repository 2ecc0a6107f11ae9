namespace ExplicitCheck.Explicit;

/// <summary>Turns paths of a graph into runs of its model.</summary>
internal static class GraphRuns
{
    /// <param name="events">The event of each step, or <see cref="Lookups.NoEvent"/> where any will do.</param>
    public static Run RunAlong(this StateGraph graph, IReadOnlyList<int> path, IReadOnlyList<int> events, int? loopStart)
    {
        Event? EventAt(int place) => events[place] == Lookups.NoEvent ? null : graph.Model.Events[events[place]];
        return graph.Compiled.RunThrough(graph.Unpack(path), loopStart, graph.Budget, EventAt);
    }

    /// <summary>A shortest run from one of the states that stays within a set, and ends in a part of it.</summary>
    public static Run RunWithin(this StateGraph graph, IEnumerable<int> starts, StateSet within, StateSet goal)
    {
        List<int> path = graph.PathTo(state => goal[state], starts, within);
        return graph.RunAlong(path, [.. path.Zip(path.Skip(1), (from, to) => graph.Events(from).EventAt(graph.Successors(from).IndexOf(to)))], loopStart: null);
    }
}
