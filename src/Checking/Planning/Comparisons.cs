namespace ExplicitCheck.Checking;

/// <summary>Checks every spec in each way.</summary>
internal static class Comparisons
{
    public static IReadOnlyList<Comparison> Of(Job job)
    {
        var checker = new ExplicitChecker(job, isWhole: true);
        List<RunResult>[] runs = [.. job.Model.Specs.Select(_ => new List<RunResult>())];
        foreach (Reduction asked in (Reduction[])[Reduction.None, Reduction.Ample, Reduction.Stubborn, Reduction.Auto])
        {
            // The choice of auto earns a row only if it is a reduction that has none yet.
            RunResult?[] results = checker.Check(job.Model.Specs, asked, (spec, kind) => asked != Reduction.Auto || runs[spec].TrueForAll(run => run.Reduction != kind));
            for (int spec = 0; spec < runs.Length; spec++)
            {
                if (results[spec] is RunResult result && (asked != Reduction.Auto || result.Reduction != Reduction.None))
                {
                    runs[spec].Add(result);
                }
            }
        }

        job.Budget.RestartClock();
        IReadOnlyList<RunResult> symbolic = SymbolicChecker.Check(job.Model, job.Model.Specs, job.Options with { Reduction = Reduction.None }, job.Budget);
        return [.. job.Model.Specs.Select((spec, i) => new Comparison(spec.Name, spec.Text, [.. runs[i], symbolic[i]]))];
    }
}
