using System.Numerics;

namespace ExplicitCheck.Symbolic;

/// <summary>Some initial states of a model, and all the states that they lead to.</summary>
internal sealed class ReachableSpace(SymbolicModel symbolic, Bdd initial, Bdd states)
{
    /// <summary>A guard that takes more to build is built for the reachable states only.</summary>
    private const int SmallGuardSteps = 100_000;

    public SymbolicModel Symbolic { get; } = symbolic;

    public Bdd Initial { get; } = initial;

    public Bdd States { get; } = states;

    /// <summary>
    /// The states by their distance from the initial ones, if that was recorded and every step leads from one layer to the next,
    /// as in a game where pieces are only added. Then one pass over the layers does what otherwise takes a round for each.
    /// </summary>
    public IReadOnlyList<Bdd>? Layers { get; private init; }

    /// <summary>Set once the space is known to be whole and free of faults.</summary>
    public SampledStates? Sample { get; set; }

    public Bdd Deadlocks => field ??= States - Enabling(Symbolic.Model.Events);

    /// <exception cref="FaultException">A reachable step faults.</exception>
    public static ReachableSpace Explore(SymbolicModel symbolic, Bdd initial, bool triesLayers = false)
    {
        // Steps that each read most of the state gain nothing from saturation, so they may as well go layer by layer.
        List<Bdd>? layers = 2 * symbolic.Events.Count(@event => @event.Filter.Count > 0) > symbolic.Events.Count || triesLayers ? [initial] : null;
        Bdd states = initial;
        while (layers is not null && symbolic.Moves.Step(layers[^1], Direction.Forward) is { IsFalse: false } next)
        {
            layers.Add(next);
            layers = next.Intersects(states) ? null : layers;
            states |= next;
        }

        states = layers is null ? symbolic.Moves.Closure(states, Direction.Forward, symbolic.Manager.True) : states;
        var space = new ReachableSpace(symbolic, initial, states) { Layers = layers };
        Faults.CheckEvents(space);
        return space;
    }

    public BigInteger Count(Bdd set) => set.Count(Symbolic.Encoding.StateCube);

    /// <summary>The enabled steps of all states: each event counts once for each way of making its choices.</summary>
    public BigInteger CountTransitions()
    {
        BddManager manager = Symbolic.Manager;
        List<(ValueList<Bdd> Filter, Bdd Own)> guards = [];
        BigInteger others = 0;
        foreach (EncodedEvent @event in Symbolic.Events)
        {
            if (@event.ChoiceBits.Length == 0 && Symbolic.GuardOf(@event).Whole is Relation guard)
            {
                guards.Add((@event.Filter, guard.Pairs));
            }
            else
            {
                others += CountSteps(@event);
            }
        }

        return guards.GroupBy(guard => guard.Filter, guard => guard.Own).Aggregate(others, (sum, alike) =>
            sum + manager.CountEach(alike.Key.Aggregate(States, (rest, conjunct) => rest & conjunct), [.. alike], Symbolic.Encoding.StateCube));
    }

    /// <summary>The states in which one of the events is enabled.</summary>
    public Bdd Enabling(IEnumerable<Event> events) =>
        new Moves(Symbolic.Manager, [.. events.Select(@event => Symbolic.GuardOf(Symbolic.Events[@event.Index]))]).Step(States, Direction.Forward);

    /// <summary>The set, and the states of <paramref name="within"/> from which steps through it lead there. Both are reachable.</summary>
    public Bdd Ancestors(Bdd set, Bdd within)
    {
        if (Layers is null)
        {
            return Symbolic.Moves.Closure(set, Direction.Backward, within);
        }

        List<Bdd> found = [Symbolic.Manager.False];
        foreach (Bdd layer in Layers.Reverse())
        {
            found.Add((set & layer) | (found[^1].IsFalse ? found[^1] : Symbolic.Moves.Step(found[^1], Direction.Backward, within & layer)));
        }

        return Symbolic.Manager.Any(found);
    }

    /// <summary>A shortest run from an initial state into a set of reachable states.</summary>
    /// <param name="direction">Which end the search starts from: the smaller is better.</param>
    public Run RunInto(Bdd targets, Direction direction = Direction.Forward) => RunAlong(new Product(this).Path(Initial, targets, States, direction));

    /// <param name="path">Sets of one state each.</param>
    public Run RunAlong(List<Bdd> path)
    {
        var run = new RunBuilder(Symbolic, Symbolic.Encoding.Pick(path[0]));
        run.Follow(path);
        return run.Build();
    }

    private BigInteger CountSteps(EncodedEvent @event)
    {
        BddManager manager = Symbolic.Manager;
        HashSet<int> counted = [.. @event.ChoiceBits];
        var classes = new DisjointSets(manager.VariableCount + 1);
        (Bdd Conjunct, int[] Bits)[] conjuncts = [.. @event.Guard.Select(conjunct => (conjunct, conjunct.Support().Where(counted.Contains).ToArray()))];
        Array.ForEach(conjuncts, conjunct => classes.Join(conjunct.Bits));
        List<Bdd> conditions = [];
        foreach (var independent in conjuncts.GroupBy(conjunct => conjunct.Bits is [int first, ..] ? classes.Find(first) : -1))
        {
            int[] bits = [.. independent.SelectMany(conjunct => conjunct.Bits).Distinct()];
            Bdd cube = manager.Cube(bits), allowed = manager.Within(SmallGuardSteps, () => manager.All(independent.Select(conjunct => conjunct.Conjunct)))
                ?? independent.Aggregate(States, (rest, conjunct) => rest & conjunct.Conjunct);

            // Choices that the state determines multiply nothing, and leaving them out keeps the diagram small.
            if (bits.Select(manager.Variable).All(bit => !allowed.AndExists(bit, cube).Intersects(allowed.AndExists(!bit, cube))))
            {
                allowed = allowed.Exists(cube);
                counted.ExceptWith(bits);
            }

            conditions.Add(allowed);
        }

        return conditions.Concat(@event.Filter).Aggregate(States, (rest, condition) => rest & condition)
            .Count(Symbolic.Encoding.StateCube & manager.Cube(counted));
    }
}
