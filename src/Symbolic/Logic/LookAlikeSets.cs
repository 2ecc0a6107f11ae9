namespace ExplicitCheck.Symbolic;

/// <summary>What agents can tell apart.</summary>
internal sealed class LookAlikeSets(SymbolicModel symbolic)
{
    private readonly Dictionary<ValueList<Agent>, Bdd> hidden = [];

    /// <summary>The states, reachable or not, that the agents together cannot tell from one in the set.</summary>
    public Bdd Blur(Bdd set, ValueList<Agent> agents) => set.Exists(
        hidden.Remember(agents, () => symbolic.Encoding.StateCube.Exists(symbolic.Manager.Cube(agents.Seen().SelectMany(symbolic.Encoding.BitsOf)))));

    /// <summary>The states of a space in which a knowledge formula is false.</summary>
    /// <param name="doubts">The states in which its operand is, inside the space or outside it.</param>
    public Bdd Doubt(Knowledge formula, Bdd doubts, Bdd states)
    {
        if (!formula.IsChained())
        {
            return symbolic.Manager.Any(formula.Viewers().Select(agents => Blur(doubts, agents) & states));
        }

        for (Bdd? before = null; doubts != before;)
        {
            before = doubts;
            doubts = formula.Viewers().Aggregate(doubts, (spread, agents) => spread | (Blur(spread, agents) & states));
        }

        return doubts & states;
    }
}
