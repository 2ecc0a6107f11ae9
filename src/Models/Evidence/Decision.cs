namespace ExplicitCheck.Models;

/// <summary>An engine's answer to a spec.</summary>
/// <param name="Explanation">About an initial state. Null where a spec holds and no run or look-alike state shows that.</param>
internal sealed record Decision(bool Holds, Explanation? Explanation, IReadOnlyList<string> Warnings)
{
    /// <summary>Builds the evidence for a verdict, and the warnings that go with it.</summary>
    /// <param name="initial">An initial state in which the spec is false; any, if it holds.</param>
    /// <param name="withoutFairRun">An initial state that starts no fair run, if there is one.</param>
    public static Decision Explain(Model model, IEvidenceOracle oracle, Formula spec, bool holds, long[] initial, long[]? withoutFairRun = null)
    {
        Explanation explanation = new ExplanationBuilder(model, oracle).Explain(spec, holds, initial);
        List<string> warnings = [];
        if (withoutFairRun is not null && spec.Descendants().Any(part => part is Quantified))
        {
            warnings.Add(FairnessWarnings.NoFairRun(model, withoutFairRun));
        }

        if (!holds && FairnessWarnings.Starvation(model, explanation) is string starvation)
        {
            warnings.Add(starvation);
        }

        bool showsSomething = explanation.Descendants().Any(node => node.Run is not null || node.Strategy is not null || node.LookAlikes.Count > 0);
        return new Decision(holds, !holds || showsSomething ? explanation : null, warnings);
    }
}
