namespace ExplicitCheck.Explicit;

/// <summary>The atoms of some formulas, compiled once for any number of graphs.</summary>
internal sealed class LocalAtoms
{
    public LocalAtoms(CompiledModel compiled, SpecProfile profile)
    {
        // The first is true, so that the bits of a state are zero only until they are known.
        Conditions = [Expressions.True, .. profile.Conditions.Where(condition => condition is not Constant)];
        (Code, Numbers) = (compiled.Compile(Conditions), Conditions.Index().ToDictionary(known => known.Item, known => known.Index));
    }

    public IReadOnlyList<Expression> Conditions { get; }

    public CompiledConditions Code { get; }

    public IReadOnlyDictionary<Expression, int> Numbers { get; }
}

/// <summary>A state graph that grows as a search asks about its states.</summary>
/// <param name="selector">A reduction that needs nothing more than a fully expanded state on each cycle.</param>
internal sealed class LocalGraph(StateGraph graph, LocalAtoms atoms, IEventSelector? selector)
{
    private readonly Expander expander = graph.NewExpander(selector);
    private readonly TreeCursor cursor = new(graph.Store.Tree);
    private readonly int words = atoms.Code.Words;
    private ulong[] bits = [];

    public StateGraph Graph => graph;

    public FairnessTables Fairness { get; } = new(graph, graph.Model.Fairness.Groups, []);

    /// <summary>
    /// A state's steps are fixed here once and for all, so the proviso is about the model's graph, never about a product. On any
    /// cycle, the state that is expanded last sees its successor reduced or full, so no cycle is reduced throughout.
    /// </summary>
    public void Expand(int state)
    {
        if (graph.ExpansionOf(state) != Expansion.Pending)
        {
            return;
        }

        graph.Expand(state, expander);
        foreach (int target in graph.ExpansionOf(state) == Expansion.Reduced ? graph.Successors(state) : default)
        {
            if (graph.ExpansionOf(target) == Expansion.Reduced)
            {
                graph.Expand(state, expander, fully: true);
                return;
            }
        }
    }

    public bool IsDeadlock(int state)
    {
        Expand(state);
        return graph.IsDeadlock(state);
    }

    public Func<int, bool?> TestOf(Atom atom)
    {
        if (atom.Condition is Constant constant)
        {
            return _ => constant.Value != 0;
        }

        int bit = atoms.Numbers[atom.Condition];
        return state => (AtomsIn(state)[bit >> 6] >> bit & 1) != 0;
    }

    /// <summary>Good until another state is asked about.</summary>
    public ReadOnlySpan<ulong> Packed(int state) => cursor.MoveTo(graph.Store.KeyAt(state));

    /// <summary>Towards the value that some atom does not have in the state.</summary>
    public Lure LureFrom(int state, Func<int, int> below)
    {
        int bit = atoms.Conditions.Count == 1 ? 0 : 1 + below(atoms.Conditions.Count - 1);
        return new Lure(graph.Compiled.Layout, atoms.Conditions[bit], (AtomsIn(state)[bit >> 6] >> bit & 1) == 0, below);
    }

    /// <summary>A bit for each atom. A fault comes with its run.</summary>
    public ReadOnlySpan<ulong> AtomsIn(int state)
    {
        if (bits.Length < (state + 1L) * words)
        {
            ulong[] larger = graph.Budget.NewArray<ulong>(2L * graph.Count * words);
            bits.CopyTo(larger, 0);
            bits = larger;
        }

        Span<ulong> own = bits.AsSpan(state * words, words);
        try
        {
            if (own[0] == 0)
            {
                atoms.Code.Evaluate(Packed(state), own);
            }
        }
        catch (FaultException fault)
        {
            throw graph.WithRun(new StateFaultException(state, fault));
        }

        return own;
    }
}
