namespace ExplicitCheck.Formats;

/// <summary>
/// Infers the level at which each signal starts. Any one run to a rise or fall of it settles that: if another run
/// disagrees, the graph is inconsistent whichever level is taken. A signal that never rises or falls starts low.
/// </summary>
internal sealed class InitialLevels
{
    /// <summary>The token counts that the search for one signal may store.</summary>
    private const long WorkLimit = 20_000_000;

    private readonly SignalGraph graph;
    private readonly ILookup<int, int> producers, consumers;
    private readonly Dictionary<Signal, bool> levels;

    private InitialLevels(SignalGraph graph)
    {
        this.graph = graph;
        levels = new(graph.StatedLevels);
        producers = ByPlace(transition => transition.Effect.Where(arc => arc.Weight > 0));
        consumers = ByPlace(transition => transition.Inputs);
    }

    private IReadOnlyList<NetTransition> Transitions => graph.Net.Transitions;

    /// <summary>The signals that start high.</summary>
    public static HashSet<Signal> High(SignalGraph graph)
    {
        var inference = new InitialLevels(graph);
        foreach (var goals in graph.Edges.Index()
            .Where(edge => edge.Item is { Direction: not EdgeDirection.Toggle }).GroupBy(edge => edge.Item!.Signal, edge => edge.Index))
        {
            inference.Search(goals.Key, [.. goals]);
        }

        return [.. inference.levels.Where(level => level.Value).Select(level => level.Key)];
    }

    private ILookup<int, int> ByPlace(Func<NetTransition, IEnumerable<NetArc>> arcs) =>
        Transitions.SelectMany((transition, i) => arcs(transition).Select(arc => (arc.Place, i))).ToLookup(arc => arc.Place, arc => arc.i);

    private void Search(Signal signal, int[] goals)
    {
        if (levels.ContainsKey(signal))
        {
            return;
        }

        ValueList<long> initial = [.. graph.Net.Places.Select(place => place.Tokens)];
        HashSet<ValueList<long>> seen = [initial];
        Queue<(ValueList<long> Marking, ImmutableHashSet<Signal> Flipped)> pending = new([(initial, [])]);
        while (!levels.ContainsKey(signal) && pending.TryDequeue(out var state))
        {
            foreach (int transition in Stubborn(goals, state.Marking))
            {
                ImmutableHashSet<Signal> flipped = state.Flipped;
                if (graph.Edges[transition] is SignalEdge edge)
                {
                    bool isFlipped = flipped.Contains(edge.Signal);
                    flipped = isFlipped ? flipped.Remove(edge.Signal) : flipped.Add(edge.Signal);
                    if (edge.Direction != EdgeDirection.Toggle)
                    {
                        levels.TryAdd(edge.Signal, edge.Direction == EdgeDirection.Fall != isFlipped);
                    }
                }

                ValueList<long> next = Fire(Transitions[transition], state.Marking);
                if (seen.Add(next))
                {
                    pending.Enqueue((next, flipped));
                }
            }

            if (seen.Count * (initial.Count + 32L) > WorkLimit)
            {
                throw new InputException(signal.Position.Error(
                    $"no rise or fall of '{signal.Name}' was found in {seen.Count:N0} markings, so its initial level is not known; "
                    + "give it with '.initial state'"));
            }
        }
    }

    private static ValueList<long> Fire(NetTransition transition, ValueList<long> marking)
    {
        long[] next = [.. marking];
        foreach (NetArc arc in transition.Effect)
        {
            next[arc.Place] += arc.Weight;
        }

        return new(next);
    }

    /// <summary>The enabled part of a stubborn set grown from the goals: if a goal can ever fire, it can after one of these.</summary>
    private List<int> Stubborn(int[] goals, ValueList<long> marking)
    {
        HashSet<int> members = [.. goals];
        Stack<int> pending = new(goals);
        List<int> enabled = [];
        while (pending.TryPop(out int transition))
        {
            IReadOnlyList<NetArc> inputs = Transitions[transition].Inputs;
            NetArc[] lacking = [.. inputs.Where(arc => marking[arc.Place] < arc.Weight)];
            if (lacking.Length == 0)
            {
                enabled.Add(transition);
            }

            IEnumerable<int> needed = lacking.Length == 0 ? inputs.SelectMany(arc => consumers[arc.Place])
                : lacking.Select(arc => producers[arc.Place]).MinBy(Enumerable.Count)!;
            foreach (int other in needed.Where(members.Add))
            {
                pending.Push(other);
            }
        }

        return enabled;
    }
}
