namespace ExplicitCheck.Checking;

/// <summary>Where proofs join the searches, and how the searches get the simpler specs that those find.</summary>
internal static class ProofPlanning
{
    private static readonly Share ProofShare = new(Burst: 0.1, Rate: 0.02);

    /// <summary>The spec in its simplest known form, and what a result must then say.</summary>
    public static (Spec Spec, string? Note) Simplest(Job job, int question, Spec spec) =>
        job.Series.Kept<Simplifications>().Formulas.GetValueOrDefault(question) is Formula simpler
            ? (spec with { Formula = job.Bounds is null ? simpler : new Rebinding(job.Model.Variables).Of(simpler) },
                $"the formula was simplified by {ProofSearch.Grounds}")
            : (spec, null);

    /// <summary>The plan with an attempt at proofs after all others.</summary>
    public static Plan WithProofs(this Plan plan, Job job)
    {
        var why = new Rationale("it stores no states", "it follows no runs", "what the model cannot do may settle the spec, or make it simpler");
        ValueList<Assignment> assignments =
        [
            .. job.Model.Specs.Select((spec, question) => new Assignment(question, spec, why))
                .Where(assignment => job.Series.IsOpen(assignment.Question) && Simplifier.Suits(job.Model, SpecProfile.Of(assignment.Spec))),
        ];
        var proofs = new Approach(ProofSearch.Method, Engine.Explicit) { Assignments = assignments, Share = ProofShare };
        return assignments.Count == 0 ? plan : plan with { Approaches = [.. plan.Approaches, proofs] };
    }

    /// <summary>An audit searches each spec as it was written, so it can hold the simpler form to that verdict.</summary>
    public static void Audit(Job job, RunResult[] results)
    {
        int[] due = [.. job.Model.Specs.Index().Where(spec => results[spec.Index].Stop is null && Simplifier.Suits(job.Model, SpecProfile.Of(spec.Item)))
            .Select(spec => spec.Index)];
        try
        {
            Prover? prover = due.Length == 0 ? null : Prover.For(job.Model, job.Budget);
            foreach (int question in prover is null ? [] : due)
            {
                Spec spec = job.Model.Specs[question];
                if (ProofSearch.Simplify(prover!, question, ProofSearch.Allowances[2], job.Budget) is Formula simpler
                    && Simplifier.SizeOf(simpler) < Simplifier.SizeOf(spec.Formula)
                    && (Simplifier.ValueOf(simpler) ?? Holds(Checks.Aside(job, [simpler])[0])) != Holds(results[question]))
                {
                    throw new InternalErrorException($"The audit found that {spec.Name} and its simpler form, {simpler}, differ.");
                }
            }
        }
        catch (LimitException limit)
        {
            job.Options.Notify?.Invoke($"the simpler forms of the specs were not audited: {limit.Message}");
        }

        static bool Holds(RunResult result) => result.RequireVerdict().Verdict == Verdict.Holds;
    }
}
