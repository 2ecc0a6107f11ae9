namespace ExplicitCheck.Models;

/// <summary>An engine's answer to a spec. Its explanation is made only when asked for, which must be before the engine goes on or is disposed.</summary>
/// <param name="Warnings">Those that need no evidence.</param>
internal sealed record Decision(bool Holds, IReadOnlyList<string> Warnings)
{
    public Decision(bool Holds, Explanation? Explanation, IReadOnlyList<string> Warnings)
        : this(Holds, Warnings) => Explainer = _ => Explanation;

    /// <summary>Makes the explanation, which is about an initial state. Null where a spec holds and no run or look-alike state shows that.</summary>
    public Func<Budget, Explanation?> Explainer { get; init; } = _ => null;

    /// <summary>The explanation, within no limits but the engine's own.</summary>
    public Explanation? Explanation => Explainer(new Budget());

    /// <summary>A verdict whose evidence the oracle can give.</summary>
    /// <param name="initial">Finds an initial state in which the spec is false; any, if it holds.</param>
    /// <param name="withoutFairRun">An initial state that starts no fair run, if there is one.</param>
    public static Decision Explain(Model model, IEvidenceOracle oracle, Formula spec, bool holds, Func<long[]> initial, long[]? withoutFairRun = null)
    {
        List<string> warnings = [];
        if (withoutFairRun is not null && spec.Descendants().Any(part => part is Quantified))
        {
            warnings.Add(FairnessWarnings.NoFairRun(model, withoutFairRun));
        }

        return new Decision(holds, warnings) { Explainer = Build };

        Explanation? Build(Budget budget)
        {
            Explanation explanation = new ExplanationBuilder(model, oracle, budget).Explain(spec, holds, initial());
            bool showsSomething = explanation.Descendants().Any(node => node.Run is not null || node.Strategy is not null || node.LookAlikes.Count > 0);
            return !holds || showsSomething ? explanation : null;
        }
    }
}
