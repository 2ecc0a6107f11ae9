using System.Numerics;

namespace ExplicitCheck.Symbolic;

/// <param name="Plan">A shortest run from an initial state to the goal; null if there is none.</param>
/// <param name="States">Those seen from either side. Seen from the goal, a state need not be reachable.</param>
/// <param name="Nodes">Of the largest frontier.</param>
/// <param name="Images">The steps that the two sides took together.</param>
internal sealed record PlanOutcome(Run? Plan, BigInteger States, long Nodes, int Images);

/// <summary>Breadth-first search for a shortest plan, from the initial states alone or from the goal too.</summary>
internal sealed class SymbolicPlanner
{
    private const int LeastNodesToSift = 2_000;

    private readonly SymbolicModel symbolic;
    private readonly PuzzleOptions options;
    private readonly Moves moves;
    private readonly Bdd valid;
    private int siftAt = LeastNodesToSift;
    private int largest;

    private SymbolicPlanner(SymbolicModel symbolic, PuzzleOptions options)
    {
        (this.symbolic, this.options) = (symbolic, options);
        moves = options.IsPartitioned ? symbolic.Moves : Joined(symbolic);
        valid = symbolic.Manager.All(symbolic.Model.Variables.Select(symbolic.Encoding.IsValid));
    }

    /// <exception cref="FaultException">A step or the goal faults in a state that the forward side has reached.</exception>
    public static PlanOutcome Solve(Model model, Expression goal, PuzzleOptions options, Budget budget) => DeepStack.Run(() =>
    {
        budget.Phase = "searching for a plan with decision diagrams";
        using var symbolic =
            new SymbolicModel(model, VariableOrder.Of(model, Windows.Whole(model), budget), new BddManager(budget) { ReordersItself = true }, []);

        // Backwards, nothing would show that a guessed bound has cut off a plan.
        bool hasGuesses = model.Variables.Any(variable => variable.Bound == BoundKind.Guessed);
        return new SymbolicPlanner(symbolic, hasGuesses ? options with { Steering = PuzzleSteering.Forward } : options).Solve(goal);
    });

    private static Moves Joined(SymbolicModel symbolic)
    {
        BddManager manager = symbolic.Manager;
        List<Relation> parts =
            [.. symbolic.Events.Select(@event =>
                new Relation(manager.All([.. @event.Filter, .. @event.Conjuncts]).Exists(manager.Cube(@event.ChoiceBits)), manager.Cube(@event.Written)))];
        return new Moves(manager, [new EventRelation(Balanced.Fold(parts, new Relation(manager.False, manager.True), Disjunctions.Join), null)]);
    }

    private PlanOutcome Solve(Expression goal)
    {
        Term term = symbolic.Encode(goal);
        Side forward = new(Direction.Forward, symbolic.Initial), backward = new(Direction.Backward, (term.Holds & valid) - term.Fault);
        while (!forward.Frontier.IsFalse && !forward.Frontier.Intersects(backward.Frontier))
        {
            // Once the goal's side has run dry there is no plan, but only the other side can still meet a fault.
            if (backward.Frontier.IsFalse && term.Fault.IsFalse && !Faults.ArePossible(symbolic))
            {
                break;
            }

            bool goesBack = !backward.Frontier.IsFalse && options.Steering switch
            {
                PuzzleSteering.BySize => backward.Size < forward.Size,
                PuzzleSteering.ByTime => backward.Work < forward.Work,
                PuzzleSteering.Forward => false,
                _ => throw InternalErrorException.Unhandled(options.Steering),
            };
            Advance(goesBack ? backward : forward);
        }

        Bdd meeting = forward.Frontier & backward.Frontier;
        var expanded = new ReachableSpace(symbolic, symbolic.Initial, forward.Seen - forward.Frontier);
        Faults.CheckEvents(expanded);
        Faults.Holds(expanded, goal);
        return new PlanOutcome(
            meeting.IsFalse ? null : expanded.RunAlong(Through(symbolic.Encoding.SetOf(symbolic.Encoding.Pick(meeting)), forward, backward)),
            expanded.Count(options.Steering == PuzzleSteering.Forward ? forward.Seen : forward.Seen | backward.Seen),
            Math.Max(largest, forward.Size),
            forward.Rings.Count + backward.Rings.Count - 2);
    }

    private void Advance(Side side)
    {
        BddManager manager = symbolic.Manager;
        long before = manager.Steps;
        Bdd sources = options.SimplifiesFrontier && side.Frontier.Restrict(side.Frontier | !side.Seen) is var loose && loose.Size() < side.Size
            ? loose
            : side.Frontier;
        side.Rings.Add((moves.Step(sources, side.Direction) & (side.Direction == Direction.Forward ? manager.True : valid)) - side.Seen);
        side.Seen |= side.Frontier;
        side.Work = manager.Steps - before;
        if (options.Sifts && side.Frontier.Size() > siftAt)
        {
            manager.Reorder();
            siftAt = 2 * Math.Max(LeastNodesToSift, side.Frontier.Size());
        }

        side.Size = side.Frontier.Size();
        largest = Math.Max(largest, side.Size);
    }

    private List<Bdd> Through(Bdd meeting, Side forward, Side backward) =>
        [.. Retrace(meeting, forward).AsEnumerable().Reverse(), .. Retrace(meeting, backward).Skip(1)];

    /// <summary>From a state of a side's frontier to where the side began.</summary>
    private List<Bdd> Retrace(Bdd point, Side side)
    {
        List<Bdd> path = [point];
        for (int i = side.Rings.Count - 2; i >= 0; i--)
        {
            Bdd neighbours = moves.Step(path[^1], side.Direction == Direction.Forward ? Direction.Backward : Direction.Forward, side.Rings[i]);
            path.Add(symbolic.Encoding.SetOf(symbolic.Encoding.Pick(neighbours)));
        }

        return path;
    }

    private sealed record Side(Direction Direction, Bdd Start)
    {
        /// <summary>The states at each distance from the start.</summary>
        public List<Bdd> Rings { get; } = [Start];

        public Bdd Frontier => Rings[^1];

        public Bdd Seen { get; set; } = Start;

        public int Size { get; set; } = Start.Size();

        public long Work { get; set; }
    }
}
