namespace ExplicitCheck.Explicit;

/// <summary>A graph as formulas see it, with the tables that they share, each made when first needed. The graph must not change meanwhile.</summary>
/// <param name="isWhole">False for the part that a paused search has built.</param>
internal sealed class Structure(StateGraph graph, bool isWhole)
{
    private readonly Dictionary<Expression, StateSet> conditions = [];

    public StateGraph Graph => graph;

    public bool IsWhole => isWhole;

    /// <summary>For a part of a graph: the states from which a search has proved that no fair run satisfies an E, or breaks an A.</summary>
    public Func<Quantified, Func<int, bool>>? HasNoRun { get; init; }

    /// <summary>Once for each edge, and with the repetition of deadlocks.</summary>
    public Adjacency Predecessors => field ??= FindPredecessors();

    public LookAlikes LookAlikes { get; } =
        new(graph.Count, view => new Partition(graph.Classes(view, out int count), count, graph.Budget), graph.Budget);

    /// <summary>Evaluates the atoms of the formulas in one pass, which meets every fault in them.</summary>
    public void Prepare(IEnumerable<Formula> formulas)
    {
        Expression[] missing =
            [.. formulas.SelectMany(Formulas.Conditions).Distinct().Where(condition => condition is not Constant && !conditions.ContainsKey(condition))];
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

    /// <summary>The states whose class has a member in the set.</summary>
    public StateSet Around(StateSet set, Partition classes)
    {
        bool[] met = graph.Budget.NewArray<bool>(classes.Count);
        for (int state = set.Next(0); state >= 0; state = set.Next(state + 1))
        {
            met[classes[state]] = true;
        }

        return StateSet.Where(graph, state => met[classes[state]]);
    }

    private Adjacency FindPredecessors()
    {
        int[] self = new int[1];
        return new Adjacency(graph.Count, graph.Count, state => graph.NextStates(self[0] = state, in self[0]), graph.Budget);
    }
}
