namespace ExplicitCheck.Por;

/// <summary>What the full graph can reach from some states while the events of one reduced set are put off. It is reused for each set.</summary>
internal sealed class Region
{
    private const int StatesPerPoll = 4096;

    private readonly FullSpace space;
    private readonly List<int> states = [];
    private readonly bool skipsSelfLoops;
    private readonly bool[] isInside;
    private readonly bool[] isChosen;
    private readonly FullSpace.Edge[] entries;

    /// <param name="skipsSelfLoops">Whether steps that change nothing are left out, as they may be where only what is reached matters.</param>
    public Region(FullSpace space, bool skipsSelfLoops)
    {
        this.skipsSelfLoops = skipsSelfLoops;
        space.Graph.Budget.Require(16L * space.Graph.Count);
        (this.space, isInside, entries) = (space, new bool[space.Graph.Count], new FullSpace.Edge[space.Graph.Count]);
        isChosen = new bool[space.Graph.Model.Events.Count];
    }

    public IReadOnlyList<int> States => states;

    public int[] Chosen { get; private set; } = [];

    /// <summary>The steps inside the region, nearest first.</summary>
    public IEnumerable<FullSpace.Edge> Edges => states.SelectMany(EdgesFrom);

    public void Explore(IEnumerable<int> roots, int[] chosen)
    {
        states.ForEach(state => isInside[state] = false);
        states.Clear();
        Array.ForEach(Chosen, @event => isChosen[@event] = false);
        Array.ForEach(Chosen = chosen, @event => isChosen[@event] = true);
        foreach (int root in roots)
        {
            Admit(root, new FullSpace.Edge(-1, -1));
        }

        StateGraph graph = space.Graph;
        for (int next = 0; next < states.Count; next++)
        {
            Poll(next);
            ReadOnlySpan<int> events = graph.Events(states[next]), targets = graph.Successors(states[next]);
            for (int edge = 0; edge < events.Length; edge++)
            {
                if (!isChosen[events[edge]])
                {
                    Admit(targets[edge], new FullSpace.Edge(states[next], events[edge]));
                }
            }
        }
    }

    public IEnumerable<FullSpace.Edge> EdgesFrom(int state)
    {
        for (int edge = 0; edge < space.Graph.Events(state).Length; edge++)
        {
            if (space.Graph.Events(state)[edge] is int @event && !isChosen[@event] && !(skipsSelfLoops && space.Graph.Successors(state)[edge] == state))
            {
                yield return new FullSpace.Edge(state, @event);
            }
        }
    }

    /// <summary>The states from which one that passes the test can be reached inside the region.</summary>
    public HashSet<int> Reaching(Func<int, bool> test)
    {
        List<int> queue = states.FindAll(state => test(state));
        HashSet<int> reaching = [.. queue];
        for (int next = 0; next < queue.Count; next++)
        {
            Poll(next);
            foreach ((int source, int @event) in space.Incoming(queue[next]))
            {
                if (isInside[source] && !isChosen[@event] && reaching.Add(source))
                {
                    queue.Add(source);
                }
            }
        }

        return reaching;
    }

    /// <summary>The root that a state was reached from, and the events on the way.</summary>
    public (int Root, List<int> Events) WayTo(int state)
    {
        List<int> events = [];
        for (; entries[state].Source >= 0; state = entries[state].Source)
        {
            events.Add(entries[state].Event);
        }

        events.Reverse();
        return (state, events);
    }

    private void Admit(int state, FullSpace.Edge entry)
    {
        if (!isInside[state])
        {
            (isInside[state], entries[state]) = (true, entry);
            states.Add(state);
        }
    }

    private void Poll(int count)
    {
        if (count % StatesPerPoll == 0)
        {
            space.Graph.Budget.Poll();
        }
    }
}
