namespace ExplicitCheck.Checking;

/// <summary>What goes with a verdict to the user. Evidence that passes a limit is cut, and the verdict stands.</summary>
/// <param name="Evidence">Replayed on the model. Null if it was cut, or if the verdict has none.</param>
/// <param name="Cut">The note that says why the evidence was cut, if it was.</param>
/// <param name="Warnings">All of them: the decision's, those that the evidence gives cause for, and the note.</param>
internal sealed record Justification(Evidence? Evidence, string? Cut, IReadOnlyList<string> Warnings)
{
    /// <summary>Makes and replays the evidence. The engine must be as it was when it decided.</summary>
    /// <param name="isSound">If not, evidence that does not replay is no bug.</param>
    /// <exception cref="LimitException">Only where the scheduler breaks the work off, to come back to it.</exception>
    /// <param name="publish">Replays the evidence and puts it into words; by default on the same model.</param>
    public static Justification Of(Model model, Decision decision, Budget budget, Func<Explanation, Evidence>? publish = null, bool isSound = true)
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
            Evidence evidence = publish?.Invoke(explanation) ?? EvidenceReplay.Publish(model, explanation, budget);
            return new(evidence, null, starvation is null ? decision.Warnings : [.. decision.Warnings, starvation]);
        }
        catch (Exception limit) when (limit is LimitException { Stop: not (Stop.Allowance or Stop.Abandoned) } or OutOfMemoryException)
        {
            return CutShort(decision, limit is LimitException ? limit.Message : "out of memory");
        }
        catch (InternalErrorException refusal) when (!isSound)
        {
            return new(null, null, [.. decision.Warnings, $"the weakened search has no evidence that the model bears out. {refusal.Message}"]);
        }
        finally
        {
            budget.Phase = phase;
        }
    }

    public static Justification CutShort(Decision decision, string why)
    {
        string note = $"the {(decision.Holds ? "witness" : "counterexample")} was cut ({why}); the verdict stands";
        return new(null, note, [.. decision.Warnings, note]);
    }

    /// <summary>A model fault as users get it: with its run, unless that passes a limit.</summary>
    public static Exception OfFault(Model model, FaultException fault, Budget budget)
    {
        if (fault.Run is Run run)
        {
            fault.ReachedBy(() =>
            {
                RunReplay.Require(Interpreter.IsInitial(model, run.States[0]), "the run to a fault does not start in an initial state");
                RunReplay.Check(model, run, budget);
                return run;
            });
        }

        string cause = fault.Message + (fault.Event is null ? "" : $", in action {fault.Event.Label}")
            + (fault.Observer is null ? "" : $", in what {fault.Observer} observes")
            + (fault.RunCut is null ? "" : $"; the run to it was cut ({fault.RunCut})");
        Diagnostic diagnostic = (fault.Position.Source is null ? model.Position : fault.Position).Error(cause);
        return fault.Run is null ? new InputException(diagnostic) : new ModelFaultException(diagnostic, Traces.Of(model, fault.Run));
    }
}
