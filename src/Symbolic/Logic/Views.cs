using ExplicitCheck.Models;

namespace ExplicitCheck.Symbolic;

/// <summary>What agents can tell apart.</summary>
internal sealed class Views(SymbolicModel symbolic)
{
    private readonly Dictionary<ValueList<Agent>, Bdd> hidden = [];

    /// <summary>The groups that each look with pooled eyes, for one knowledge operator.</summary>
    public static IEnumerable<ValueList<Agent>> Of(Knowledge formula) =>
        formula.Kind == KnowledgeKind.Distributed ? [formula.Agents] : formula.Agents.Select(agent => ValueList.Create([agent]));

    /// <summary>The states, reachable or not, that the agents together cannot tell from one in the set.</summary>
    public Bdd Blur(Bdd set, ValueList<Agent> agents)
    {
        if (!hidden.TryGetValue(agents, out Bdd? cube))
        {
            Bdd seen = symbolic.Manager.Cube(agents.SelectMany(agent => agent.LocalState).SelectMany(symbolic.Encoding.BitsOf));
            hidden[agents] = cube = symbolic.Encoding.StateCube.Exists(seen);
        }

        return set.Exists(cube);
    }

    /// <summary>The states of a space in which a knowledge formula is false.</summary>
    /// <param name="doubts">The states in which its operand is, inside the space or outside it.</param>
    public Bdd Doubt(Knowledge formula, Bdd doubts, Bdd states)
    {
        if (formula.Kind != KnowledgeKind.Common || formula.Agents.Count == 0)
        {
            return symbolic.Manager.Any(Of(formula).Select(agents => Blur(doubts, agents) & states));
        }

        for (Bdd? before = null; doubts != before;)
        {
            before = doubts;
            doubts = Of(formula).Aggregate(doubts, (spread, agents) => spread | (Blur(spread, agents) & states));
        }

        return doubts & states;
    }
}
