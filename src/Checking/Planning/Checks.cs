namespace ExplicitCheck.Checking;

/// <summary>Plans a check, and runs the plan.</summary>
internal static class Checks
{
    /// <summary>A result for each of the job's specs.</summary>
    public static RunResult[] Run(Job job, Action<Spec, RunResult>? announce = null)
    {
        RunResult[] results = Array.ConvertAll(
            Scheduler.Run(job, Planner.Check, announce), run => run ?? throw new InternalErrorException("A finished search did not settle its spec."));
        if (job.Options is { Audit: true, IsSound: true, Host: null })
        {
            ProofPlanning.Audit(job, results);
        }

        return results;
    }

    /// <summary>Other formulas about the job's model, on the explicit engine and unreduced unless the arguments say otherwise.</summary>
    public static RunResult[] Aside(Job job, IEnumerable<Formula> formulas, Engine engine = Engine.Explicit, Reduction reduction = Reduction.None)
    {
        Job other = job.Asking(formulas.Select(formula => new Spec("a formula", "", formula)));
        return Run(other with { Options = other.Options with { Engine = engine, Reduction = reduction } });
    }
}
