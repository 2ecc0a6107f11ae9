using ExplicitCheck.Models;

namespace ExplicitCheck.Checking;

/// <summary>What goes with a verdict to the user. Evidence that passes a limit is cut, and the verdict stands.</summary>
/// <param name="Evidence">Replayed on the model. Null if it was cut, or if the verdict has none.</param>
/// <param name="Cut">The note that says why the evidence was cut, if it was.</param>
/// <param name="Warnings">All of them: the decision's, those that the evidence gives cause for, and the note.</param>
internal sealed record Justification(Evidence? Evidence, string? Cut, IReadOnlyList<string> Warnings)
{
    /// <summary>Makes and replays the evidence, and never throws <see cref="LimitException"/>. The engine must be as it was when it decided.</summary>
    public static Justification Of(Model model, Decision decision, Budget budget)
    {
        string phase = budget.Phase;
        try
        {
            budget.Phase = "making the evidence";
            if (decision.Explainer(budget) is not Explanation explanation)
            {
                return new(null, null, decision.Warnings);
            }

            string? starvation = decision.Holds ? null : FairnessWarnings.Starvation(model, explanation, budget);
            return new(EvidenceReplay.Publish(model, explanation, budget), null, starvation is null ? decision.Warnings : [.. decision.Warnings, starvation]);
        }
        catch (Exception limit) when (limit is LimitException or OutOfMemoryException)
        {
            string note = $"the {(decision.Holds ? "witness" : "counterexample")} was cut ({(limit is LimitException ? limit.Message : "out of memory")}); "
                + "the verdict stands";
            return new(null, note, [.. decision.Warnings, note]);
        }
        finally
        {
            budget.Phase = phase;
        }
    }
}
