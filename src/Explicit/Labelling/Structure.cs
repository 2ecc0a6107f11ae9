using ExplicitCheck.Models;

namespace ExplicitCheck.Explicit;

/// <summary>A graph as formulas see it, with the tables that they share, each made when first needed. The graph must not change meanwhile.</summary>
/// <param name="isWhole">False for the part that a paused search has built.</param>
internal sealed class Structure(StateGraph graph, bool isWhole)
{
    private readonly Dictionary<Expression, StateSet> conditions = [];
    private readonly Dictionary<(ValueList<Agent>, bool IsCommon), Partition> partitions = [];
    private readonly Dictionary<ValueList<Agent>, Arena> arenas = [];
    private Adjacency? predecessors;

    public StateGraph Graph => graph;

    public bool IsWhole => isWhole;

    /// <summary>Once for each edge, and with the repetition of deadlocks.</summary>
    public Adjacency Predecessors => predecessors ??= FindPredecessors();

    /// <summary>Evaluates the atoms of the formulas in one pass, which meets every fault in them.</summary>
    public void Prepare(IEnumerable<Formula> formulas)
    {
        Expression[] missing = [.. formulas.SelectMany(Formulas.Conditions).Distinct().Where(condition => condition is not Constant && !conditions.ContainsKey(condition))];
        ulong[][] sets = graph.Evaluate(missing);
        for (int i = 0; i < missing.Length; i++)
        {
            conditions[missing[i]] = new StateSet(sets[i], graph.Count, graph.Budget);
        }
    }

    public StateSet Where(Atom atom)
    {
        if (atom.Condition is Constant constant)
        {
            return constant.Value != 0 ? StateSet.All(graph) : StateSet.None(graph);
        }

        if (!conditions.ContainsKey(atom.Condition))
        {
            Prepare([atom]);
        }

        return conditions[atom.Condition];
    }

    /// <summary>The classes of states that the agents cannot tell apart even together.</summary>
    public Partition View(ValueList<Agent> agents) => partitions.Remember((agents, false), () => Partition.ByView(graph, agents));

    /// <summary>The operand is known where it holds throughout the state's class in each of these.</summary>
    public IEnumerable<Partition> Views(Knowledge formula) => formula.Kind switch
    {
        KnowledgeKind.Distributed => [View(formula.Agents)],
        KnowledgeKind.Common when formula.Agents.Count > 1 =>
            [partitions.Remember((formula.Agents, true), () => Partition.Join(graph, [.. formula.Agents.Select(agent => View([agent]))]))],
        _ => formula.Agents.Select(agent => View([agent])),
    };

    public Arena ArenaOf(ValueList<Agent> coalition) => arenas.Remember(coalition, () => new Arena(graph, coalition));

    private Adjacency FindPredecessors()
    {
        int[] self = new int[1];
        return new Adjacency(graph.Count, graph.Count, state => graph.NextStates(self[0] = state, in self[0]), graph.Budget);
    }
}
