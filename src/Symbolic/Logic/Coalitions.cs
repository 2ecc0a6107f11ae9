using System.Numerics;

namespace ExplicitCheck.Symbolic;

/// <summary>
/// What some agents can enforce with perfect information. In a synchronous model each member picks its action; in an interleaved
/// one, a label of its own that has an enabled event. The scheduler and all other choice are against them.
/// </summary>
internal sealed class Coalitions(ReachableSpace space)
{
    private readonly SymbolicModel symbolic = space.Symbolic;
    private readonly BddManager manager = space.Symbolic.Manager;
    private readonly Dictionary<ValueList<Agent>, Power> powers = [];

    /// <summary>The states of <paramref name="care"/> in which the agents have a pick that allows no step to a lost state.</summary>
    /// <param name="wonAmong">Those of some states that are not lost. If a pick allows no step at all, the state repeats.</param>
    public Bdd CanEnforce(ValueList<Agent> agents, Bdd lost, Bdd care, Func<Bdd, Bdd> wonAmong)
    {
        Power power = powers.Remember(agents, () => symbolic.Model.IsSynchronous ? PowerOverActions(agents) : PowerOverLabels(agents));
        Bdd moving = power.Moving & care;
        return moving.AndExists(!power.Moves.Step(lost, Direction.Backward, moving), power.Picks) | wonAmong(power.Halting & care);
    }

    private Power PowerOverActions(ValueList<Agent> agents)
    {
        EncodedEvent step = symbolic.Events[0];
        int[] own = [.. step.Event.Choices.Where(choice => choice.Owner is not null && agents.Contains(choice.Owner)).SelectMany(symbolic.Encoding.BitsOf)];
        int[] others = [.. step.ChoiceBits.Except(own)];
        return new Power(
            manager.Cube(own),
            new Moves(manager, [EventRelation.Of(manager, step.Guard, [], others)]).Step(space.States, Direction.Forward),
            space.Deadlocks,
            new Moves(manager, [EventRelation.Of(manager, step.Conjuncts, step.Written, others)]));
    }

    private Power PowerOverLabels(ValueList<Agent> agents)
    {
        Bdd[] allowed = [.. symbolic.Events.Select(_ => manager.True)];
        Bdd options = space.States;
        List<int> picks = [];
        foreach (Agent agent in agents.Distinct())
        {
            Event[][] labels = [.. symbolic.Model.Events.Where(@event => @event.Agents.Contains(agent)).GroupBy(@event => @event.LabelFor(agent))
                .Select(label => label.ToArray())];
            int[] bits = symbolic.Encoding.NewBitsAbove(
                symbolic.Model.Variables.Where(variable => variable.Owner == agent.Index),
                labels.Length <= 1 ? 0 : BitOperations.Log2((uint)labels.Length - 1) + 1);
            picks.AddRange(bits);
            for (int i = 0; i < labels.Length; i++)
            {
                Bdd isPicked = manager.Assignment(bits.Select((bit, place) => (bit, ((i >> place) & 1) != 0)));
                Array.ForEach(labels[i], @event => allowed[@event.Index] &= isPicked);
            }

            Event[] own = [.. labels.SelectMany(label => label)];
            Bdd seen = manager.Cube(picks.Except(bits));
            options &= Enabling(own, @event => allowed[@event.Index].Exists(seen)) | !space.Enabling(own);
        }

        Bdd moving = options & Enabling(symbolic.Model.Events, @event => allowed[@event.Index]), cube = manager.Cube(picks);
        return new Power(
            cube,
            moving,
            options.AndExists(!moving, cube),
            new Moves(manager, [.. symbolic.Events.Select(step => step.StepsWhere(allowed[step.Event.Index]))]));
    }

    private Bdd Enabling(IEnumerable<Event> events, Func<Event, Bdd> condition) =>
        new Moves(manager, [.. events.Select(@event => symbolic.Events[@event.Index].EnabledWhere(condition(@event)))])
            .Step(space.States, Direction.Forward);

    /// <param name="Picks">The cube of what the agents pick, which <paramref name="Moves"/> leaves free.</param>
    /// <param name="Moving">The states with the picks that allow a step.</param>
    /// <param name="Halting">The states with a pick that allows none.</param>
    private sealed record Power(Bdd Picks, Bdd Moving, Bdd Halting, Moves Moves);
}
