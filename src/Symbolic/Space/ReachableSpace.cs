using System.Numerics;
using ExplicitCheck.Models;

namespace ExplicitCheck.Symbolic;

/// <summary>Some initial states of a model, and all the states that they lead to.</summary>
internal sealed class ReachableSpace(SymbolicModel symbolic, Bdd initial, Bdd states)
{
    public SymbolicModel Symbolic { get; } = symbolic;

    public Bdd Initial { get; } = initial;

    public Bdd States { get; } = states;

    public Bdd Deadlocks => field ??= States - Enabling(Symbolic.Model.Events);

    /// <exception cref="FaultException">A reachable step faults.</exception>
    public static ReachableSpace Explore(SymbolicModel symbolic, Bdd initial)
    {
        var space = new ReachableSpace(symbolic, initial, symbolic.Moves.Closure(initial, Direction.Forward, symbolic.Manager.True));
        Faults.CheckEvents(space);
        return space;
    }

    public BigInteger Count(Bdd set) => set.Count(Symbolic.Encoding.StateCube);

    /// <summary>The enabled steps of all states: each event counts once for each way of making its choices.</summary>
    public BigInteger CountTransitions()
    {
        BddManager manager = Symbolic.Manager;
        List<Bdd> guards = [];
        BigInteger others = 0;
        foreach (EncodedEvent @event in Symbolic.Events)
        {
            if (@event.ChoiceBits.Length == 0 && Symbolic.GuardOf(@event).Whole is Relation guard)
            {
                guards.Add(guard.Pairs);
            }
            else
            {
                others += CountSteps(@event);
            }
        }

        return others + (guards.Count == 0 ? 0 : manager.CountEach(States, guards, Symbolic.Encoding.StateCube));
    }

    /// <summary>The states in which one of the events is enabled.</summary>
    public Bdd Enabling(IEnumerable<Event> events) =>
        new Moves(Symbolic.Manager, [.. events.Select(@event => Symbolic.GuardOf(Symbolic.Events[@event.Index]))]).Step(States, Direction.Forward);

    /// <summary>A shortest run from an initial state into a set of reachable states.</summary>
    /// <param name="direction">Which end the search starts from: the smaller is better.</param>
    public Run RunInto(Bdd targets, Direction direction = Direction.Forward)
    {
        var graph = new Product(this);
        List<Bdd> path = graph.Path(Initial, targets, States, direction);
        var run = new RunBuilder(Symbolic, Symbolic.Encoding.Pick(path[0]));
        run.Follow(path);
        return run.Build();
    }

    private BigInteger CountSteps(EncodedEvent @event)
    {
        BddManager manager = Symbolic.Manager;
        HashSet<int> counted = [.. @event.ChoiceBits];
        var classes = new Partition(manager.VariableCount + 1);
        (Bdd Conjunct, int[] Bits)[] conjuncts = [.. @event.Guard.Select(conjunct => (conjunct, conjunct.Support().Where(counted.Contains).ToArray()))];
        Array.ForEach(conjuncts, conjunct => classes.Join(conjunct.Bits));
        List<Bdd> conditions = [];
        foreach (var independent in conjuncts.GroupBy(conjunct => conjunct.Bits is [int first, ..] ? classes.Find(first) : -1))
        {
            int[] bits = [.. independent.SelectMany(conjunct => conjunct.Bits).Distinct()];
            Bdd allowed = independent.Aggregate(independent.Count() > 8 ? States : manager.True, (rest, conjunct) => rest & conjunct.Conjunct), cube = manager.Cube(bits);

            // Choices that the state determines multiply nothing, and leaving them out keeps the diagram small.
            if (bits.Select(manager.Variable).All(bit => !allowed.AndExists(bit, cube).Intersects(allowed.AndExists(!bit, cube))))
            {
                allowed = allowed.Exists(cube);
                counted.ExceptWith(bits);
            }

            conditions.Add(allowed);
        }

        return conditions.Aggregate(States, (rest, condition) => rest & condition).Count(Symbolic.Encoding.StateCube & manager.Cube(counted));
    }
}
