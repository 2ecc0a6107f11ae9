using ExplicitCheck.Models;

namespace ExplicitCheck.Explicit;

/// <summary>Decides specs on a state graph, whole or reduced, finished or not. The graph may grow between calls.</summary>
internal sealed class GraphCheck(StateGraph graph)
{
    private Labeller? whole;

    /// <summary>Whether the graph must record the event of each edge.</summary>
    public static bool NeedsEvents(Model model, SpecProfile spec) =>
        model.Fairness.Groups.Count > 0 || (!model.IsSynchronous && spec.WithJustice(model).HasCoalitions);

    /// <summary>Whether a part of the graph can show that the spec fails.</summary>
    public static bool CanFailEarly(Model model, SpecProfile spec) =>
        spec.CanFailEarly && model.Fairness.Justice.All(condition => Fragments.CanShow(condition, truth: true));

    /// <summary>Why the spec cannot be decided here, if it cannot.</summary>
    public static string? Unsupported(Model model, SpecProfile spec) =>
        spec.WithJustice(model).Coalitions.FirstOrDefault(coalition => !coalition.IsUniform && !coalition.Path.IsOneOperator()) is Coalition beyond
            ? $"with perfect information a coalition takes one of X, F, G, U, R and W over state formulas, which {beyond} does not"
            : null;

    /// <summary>Null if the graph is partial and shows no failure.</summary>
    /// <param name="isFinished">False while the search may still add edges, as a proviso can even when no state is pending.</param>
    public Decision? Decide(Formula formula, bool isFinished = true)
    {
        Model model = graph.Model;
        bool isWhole = isFinished && graph.IsComplete;
        Labeller labeller = isWhole ? whole ??= Labeller.Fair(new Structure(graph, isWhole)) : Labeller.Fair(new Structure(graph, isWhole));
        labeller.DropSearches();
        labeller.Structure.Prepare([formula]);
        IEnumerable<int> initial = Enumerable.Range(0, graph.InitialCount);
        int[] failing = [.. initial.Where(state => labeller.At(formula, state) == false)];
        bool holds = failing.Length == 0;
        if (holds && (!isWhole || graph.InitialCount == 0))
        {
            return isWhole ? new Decision(true, null, []) : null;
        }

        var oracle = new GraphOracle(labeller);
        long[]? withoutFairRun = model.Fairness.IsAlwaysFeasible || !isWhole
            ? null
            : initial.Where(state => labeller.At(ExplanationBuilder.SomeFairRun, state) == false).Select(graph.Values).FirstOrDefault();
        Decision decision = Decision.Explain(model, oracle, formula, holds, Start, withoutFairRun);
        return decision with { Explainer = Explain };

        long[] Start() =>
            !holds && formula is Quantified { IsUniversal: true } universal ? oracle.BestStart(universal, failing) : graph.Values(holds ? 0 : failing[0]);

        // A limit may leave a search of the labeller half done, and no later verdict may rest on that.
        Explanation? Explain(Budget budget)
        {
            (Labeller? kept, whole) = (whole, null);
            Explanation? explanation = decision.Explainer(budget);
            whole = kept;
            return explanation;
        }
    }
}
