namespace ExplicitCheck.Por;

/// <summary>What the full graph can reach from some states while the events of one reduced set are put off. It is reused for each set.</summary>
/// <param name="skipsSelfLoops">Whether steps that change nothing are left out, as they may be where only what is reached matters.</param>
internal sealed class Region(FullSpace space, bool skipsSelfLoops)
{
    private readonly StateGraph graph = space.Graph;
    private readonly PathTree inside = new(space.Graph.Count, space.Graph.Budget), reaching = new(space.Graph.Count, space.Graph.Budget);
    private readonly bool[] isChosen = new bool[space.Graph.Model.Events.Count];

    public IEnumerable<int> States => inside.States;

    public int[] Chosen { get; private set; } = [];

    /// <summary>The steps inside the region, nearest first.</summary>
    public IEnumerable<FullSpace.Edge> Edges => States.SelectMany(EdgesFrom);

    public void Explore(IEnumerable<int> roots, int[] chosen)
    {
        Array.ForEach(Chosen, @event => isChosen[@event] = false);
        Array.ForEach(Chosen = chosen, @event => isChosen[@event] = true);
        inside.From(roots).Search(graph.Successors, (source, target) => EventBetween(source, target) >= 0);
    }

    public IEnumerable<FullSpace.Edge> EdgesFrom(int state)
    {
        for (int edge = 0; edge < graph.Events(state).Length; edge++)
        {
            if (graph.Events(state)[edge] is int @event && !isChosen[@event] && !(skipsSelfLoops && graph.Successors(state)[edge] == state))
            {
                yield return new FullSpace.Edge(state, @event);
            }
        }
    }

    /// <summary>The states from which one that passes the test can be reached inside the region. Good until the next call.</summary>
    public PathTree Reaching(Func<int, bool> test)
    {
        reaching.From(States.Where(test)).Search(space.Predecessors, (target, source) => inside.Contains(source) && EventBetween(source, target) >= 0);
        return reaching;
    }

    /// <summary>The root that a state was reached from, and the events on the way.</summary>
    public (int Root, List<int> Events) WayTo(int state)
    {
        List<int> path = inside.PathTo(state);
        return (path[0], [.. path.Zip(path.Skip(1), EventBetween)]);
    }

    /// <summary>The first event outside the set that leads from one state to the other; -1 if none does.</summary>
    private int EventBetween(int source, int target)
    {
        ReadOnlySpan<int> events = graph.Events(source), targets = graph.Successors(source);
        for (int edge = 0; edge < events.Length; edge++)
        {
            if (targets[edge] == target && !isChosen[events[edge]])
            {
                return events[edge];
            }
        }

        return -1;
    }
}
