namespace ExplicitCheck.Checking;

/// <summary>
/// A fairness condition hides every state from which it cannot be met, such as a deadlock. The verdicts are right, but seldom what
/// the author meant.
/// </summary>
internal static class FairnessReview
{
    private const int MostStepsShown = 20;

    /// <summary>Warns of such a state, and adds a warning to each result that holds only because of one.</summary>
    public static void Run(Job job, List<RunResult> runs, Action<Diagnostic> warn)
    {
        Model model = job.Model;
        if (model.Fairness.IsAlwaysFeasible || runs.Find(run => run.Verdict != Verdict.Unknown) is not { Engine: Engine engine })
        {
            return;
        }

        // The knowledge of no agents ranges over all reachable states, fair or not. An initial state has a warning of its own.
        var everywhere = new Knowledge(KnowledgeKind.Distributed, [], ExplanationBuilder.SomeFairRun);
        if (Checks.Aside(job, [everywhere], engine, Reduction.Auto)[0].Evidence?.LookAlikes is not [{ Run: { Steps.Count: > 0 } run }])
        {
            return;
        }

        string steps = string.Join(", ", run.Steps.Take(MostStepsShown).Select(step => step.Action))
            + (run.Steps.Count > MostStepsShown ? $" and {run.Steps.Count - MostStepsShown:N0} more" : "");
        string state = ModelReview.Abridge(Traces.StateAfter(run, run.Steps.Count));
        warn(model.Fairness.Position.Warning(
            $"no fair run starts in a reachable state, so specs ignore every run through it: {state}\nThese steps lead there: {steps}."));

        // With the hidden runs counted as fair, a spec that leans on their absence fails.
        Formula isHidden = Formulas.Not(Formulas.Exists(Formulas.And(model.Fairness.Justice.Select(just => Formulas.Always(Formulas.Eventually(just))))));
        Model lenient = model with { Fairness = model.Fairness with { Justice = [.. model.Fairness.Justice.Select(just => Formulas.Or(just, isHidden))] } };
        int[] holding = [.. Enumerable.Range(0, runs.Count).Where(spec => runs[spec].Verdict == Verdict.Holds)];
        RunResult[] again = Checks.Aside(job.On(lenient), holding.Select(spec => model.Specs[spec].Formula), engine, Reduction.Auto);
        foreach ((int spec, RunResult without) in holding.Zip(again))
        {
            const string Saved = "it holds only because fairness hides the states from which no fair run starts; a run into one of them breaks it";
            runs[spec] = without.Verdict == Verdict.Fails ? runs[spec] with { Warnings = [.. runs[spec].Warnings, Saved] } : runs[spec];
        }
    }
}
