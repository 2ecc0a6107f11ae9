namespace ExplicitCheck.Por;

/// <summary>The unreduced graph, with what its steps are seen to do. It owes nothing to the analysis that it is there to check.</summary>
internal sealed class FullSpace(StateGraph graph)
{
    private readonly Structure structure = new(graph, isWhole: true);

    public StateGraph Graph => graph;

    /// <summary>Where the event leads; -1 if it is disabled.</summary>
    public int Target(int state, int @event) => graph.Events(state).IndexOf(@event) is >= 0 and int edge ? graph.Successors(state)[edge] : -1;

    public ReadOnlySpan<int> Predecessors(int state) => structure.Predecessors[state];

    /// <summary>For each event, whether one of its steps passes the test, which is given the source and the target.</summary>
    public bool[] EventsThat(Func<int, int, bool> test)
    {
        bool[] found = new bool[graph.Model.Events.Count];
        for (int state = 0; state < graph.Count; state++)
        {
            ReadOnlySpan<int> events = graph.Events(state), targets = graph.Successors(state);
            for (int edge = 0; edge < events.Length; edge++)
            {
                found[events[edge]] = found[events[edge]] || test(state, targets[edge]);
            }
        }

        graph.Budget.Poll();
        return found;
    }

    public bool[] ChangingAtoms(Observations observations)
    {
        ulong[][] atoms = graph.Evaluate(observations.Conditions);
        return EventsThat((source, target) =>
            (observations.SeesDeadlock && graph.IsDeadlock(target)) || Array.Exists(atoms, atom => atom.Has(source) != atom.Has(target)));
    }

    public bool[] ChangingLocalStates(Observations observations)
    {
        int[] views = graph.Classes(observations.Knowers.Seen(), out _);
        return EventsThat((source, target) => views[source] != views[target]);
    }

    /// <param name="goal">One of <see cref="Goals.Each"/>.</param>
    public StateSet Satisfying(Formula goal)
    {
        structure.Prepare([goal]);
        return new Labeller(structure).Surely(goal, true);
    }

    /// <summary>The run that fires the events in turn.</summary>
    public Run RunFrom(int state, IEnumerable<int> events)
    {
        List<long[]> states = [graph.Values(state)];
        List<Step?> steps = [];
        foreach (int @event in events)
        {
            states.Add(graph.Values(state = Target(state, @event)));
            steps.Add(new Step(graph.Model.Events[@event], []));
        }

        return new Run(states, steps);
    }

    internal readonly record struct Edge(int Source, int Event);
}
