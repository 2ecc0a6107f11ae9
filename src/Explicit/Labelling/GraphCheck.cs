namespace ExplicitCheck.Explicit;

/// <summary>Decides specs on a state graph, whole or reduced, finished or not. The graph may grow between calls.</summary>
internal sealed class GraphCheck(StateGraph graph)
{
    private Labeller? whole;

    /// <summary>See <see cref="Structure.HasNoRun"/>.</summary>
    public Func<Quantified, Func<int, bool>>? HasNoRun { get; init; }

    /// <summary>Whether the graph must record the event of each edge.</summary>
    public static bool NeedsEvents(Model model, SpecProfile spec) =>
        model.Fairness.Groups.Count > 0 || (!model.IsSynchronous && spec.WithJustice(model).HasCoalitions);

    /// <summary>Whether a part of the graph can show that the spec has the truth value.</summary>
    public static bool CanSettleEarly(Model model, SpecProfile spec, bool truth) =>
        spec.CanShow(truth) && model.Fairness.Justice.All(condition => Fragments.CanShow(condition, truth: true));

    /// <summary>Why the spec cannot be decided here, if it cannot.</summary>
    public static string? Unsupported(Model model, SpecProfile spec) =>
        spec.WithJustice(model).Coalitions.FirstOrDefault(coalition => !coalition.IsUniform && !coalition.Path.IsOneOperator()) is Coalition beyond
            ? $"with perfect information a coalition takes one of X, F, G, U, R and W over state formulas, which {beyond} does not"
            : null;

    /// <summary>Null if the graph is partial and does not settle the formula.</summary>
    /// <param name="isFinished">False while the search may still add edges, as a proviso can even when no state is pending.</param>
    public Decision? Decide(Formula formula, bool isFinished = true)
    {
        bool isWhole = isFinished && graph.IsComplete;
        Labeller labeller = (isWhole ? whole : null) ?? Labeller.Fair(new Structure(graph, isWhole) { HasNoRun = HasNoRun });
        return Using(labeller, () => Decide(formula, labeller));
    }

    /// <summary>A limit may leave a search of the labeller half done, and no later verdict may rest on that.</summary>
    private T Using<T>(Labeller labeller, Func<T> work)
    {
        whole = null;
        T result = work();
        whole = labeller.Structure.IsWhole ? labeller : null;
        return result;
    }

    private Decision? Decide(Formula formula, Labeller labeller)
    {
        (Model model, bool isWhole) = (graph.Model, labeller.Structure.IsWhole);
        labeller.DropSearches();
        labeller.Structure.Prepare([formula]);
        IEnumerable<int> initial = Enumerable.Range(0, graph.InitialCount);
        int[] failing = [.. initial.Where(state => labeller.At(formula, state) == false)];
        bool holds = failing.Length == 0;
        if (holds && (graph.InitialCount == 0 || (!isWhole && !initial.All(state => labeller.At(formula, state) == true))))
        {
            return isWhole ? new Decision(true, null, []) : null;
        }

        var oracle = new GraphOracle(labeller);
        long[]? withoutFairRun = model.Fairness.IsAlwaysFeasible || !isWhole
            ? null
            : initial.Where(state => labeller.At(ExplanationBuilder.SomeFairRun, state) == false).Select(graph.Values).FirstOrDefault();
        Decision decision = Decision.Explain(model, oracle, formula, holds, Start, withoutFairRun);
        return decision with { Explainer = budget => Using(labeller, () => decision.Explainer(budget)) };

        long[] Start() =>
            !holds && formula is Quantified { IsUniversal: true } universal ? oracle.BestStart(universal, failing) : graph.Values(holds ? 0 : failing[0]);
    }
}
