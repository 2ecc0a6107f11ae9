using System.Numerics;
using ExplicitCheck.Models;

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

    public static bool CanDecide(Model model, Coalition formula) =>
        (!model.IsSynchronous || model.Events.Count == 1)
        && (formula.Path.IsStateFormula() || (PathQuantifier.PushNegation(formula.Path) is (Next or Until or Release) and var path && path.Children.All(Formulas.IsStateFormula)));

    /// <param name="label">The states of a state formula.</param>
    public Bdd StatesOf(Coalition formula, Func<Formula, Bdd> label)
    {
        if (formula.Path.IsStateFormula())
        {
            return label(formula.Path);
        }

        Formula path = PathQuantifier.PushNegation(formula.Path);
        Bdd left = label(path.Children[0]), right = label(path.Children[^1]), won = right;
        if (path is Next)
        {
            return CanEnforce(formula.Agents, right);
        }

        for (Bdd? before = null; won != before;)
        {
            before = won;
            won = path is Until ? won | (left & CanEnforce(formula.Agents, won)) : won & (left | CanEnforce(formula.Agents, won));
        }

        return won;
    }

    /// <summary>The states in which the agents have a pick with steps only into the set. If it allows no step, the state repeats.</summary>
    private Bdd CanEnforce(ValueList<Agent> agents, Bdd targets)
    {
        if (!powers.TryGetValue(agents, out Power? power))
        {
            powers[agents] = power = symbolic.Model.IsSynchronous ? PowerOverActions(agents) : PowerOverLabels(agents);
        }

        Bdd escapes = power.Moves.Step(space.States - targets, Direction.Backward);
        return power.Moving.AndExists(!escapes, power.Picks) | (power.Halting & targets);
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
            Event[][] labels = [.. symbolic.Model.Events.Where(@event => @event.Agents.Contains(agent)).GroupBy(@event => @event.LabelFor(agent)).Select(label => label.ToArray())];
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
            new Moves(manager, [.. symbolic.Events.Select(step => EventRelation.Of(manager, step.Conjuncts.Append(allowed[step.Event.Index]), step.Written, []))]));
    }

    private Bdd Enabling(IEnumerable<Event> events, Func<Event, Bdd> condition) =>
        new Moves(manager, [.. events.Select(@event => EventRelation.Of(manager, symbolic.Events[@event.Index].Guard.Append(condition(@event)), [], []))])
            .Step(space.States, Direction.Forward);

    /// <param name="Picks">The cube of what the agents pick, which <paramref name="Moves"/> leaves free.</param>
    /// <param name="Moving">The states with the picks that allow a step.</param>
    /// <param name="Halting">The states with a pick that allows none.</param>
    private sealed record Power(Bdd Picks, Bdd Moving, Bdd Halting, Moves Moves);
}
