using ExplicitCheck.Models;

namespace ExplicitCheck.Symbolic;

/// <summary>What some agents can enforce in one synchronous step, whatever the others choose.</summary>
internal sealed class Coalitions(ReachableSpace space)
{
    private readonly Dictionary<ValueList<Agent>, Power> powers = [];

    /// <summary>Whether a coalition formula is of the one form that is decided here.</summary>
    public static bool IsOneStep(Model model, Coalition formula) =>
        model.IsSynchronous && model.Events.Count == 1 && formula.Path is Next next && next.Operand.IsStateFormula();

    /// <summary>The states in which the agents have choices that the others can complete, and only with steps into the set.</summary>
    public Bdd CanEnforce(ValueList<Agent> agents, Bdd targets)
    {
        if (!powers.TryGetValue(agents, out Power? power))
        {
            powers[agents] = power = PowerOf(agents);
        }

        Bdd escapes = power.Moves.Step(space.States - targets, Direction.Backward);
        return power.Options.AndExists(!escapes, power.Choices) | (space.Deadlocks & targets);
    }

    private Power PowerOf(ValueList<Agent> agents)
    {
        SymbolicModel symbolic = space.Symbolic;
        BddManager manager = symbolic.Manager;
        EncodedEvent step = symbolic.Events[0];
        int[] own = [.. step.Event.Choices.Where(choice => choice.Owner is not null && agents.Contains(choice.Owner)).SelectMany(symbolic.Encoding.BitsOf)];
        int[] others = [.. step.ChoiceBits.Except(own)];
        return new Power(
            manager.Cube(own),
            new Moves(manager, [EventRelation.Of(manager, step.Guard, [], others)]).Step(space.States, Direction.Forward),
            new Moves(manager, [EventRelation.Of(manager, step.Conjuncts, step.Written, others)]));
    }

    /// <param name="Choices">The cube of the agents' choices, which the other two leave free.</param>
    /// <param name="Options">The states with the choices that the other agents can complete.</param>
    private sealed record Power(Bdd Choices, Bdd Options, Moves Moves);
}
