using ExplicitCheck.Models;

namespace ExplicitCheck.Checking;

/// <summary>Checks every spec in each way.</summary>
internal static class Comparisons
{
    /// <summary>Without a time limit, BDDs get so many times as long as the explicit runs together, and at least so many seconds.</summary>
    private const double PatienceFactor = 10, LeastPatience = 30;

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

        IReadOnlyList<RunResult> symbolic = job.Options.Engine == Engine.Explicit ? [] : Symbolic(job, isSettled: runs.All(made => made.Exists(run => run.Verdict != Verdict.Unknown)));
        return [.. job.Model.Specs.Select((spec, i) => new Comparison(spec.Name, spec.Text, [.. runs[i], .. symbolic.Skip(i).Take(1)]))];
    }

    /// <summary>Some small models defeat BDDs, and a table that is complete but for that row should not wait for hours.</summary>
    private static IReadOnlyList<RunResult> Symbolic(Job job, bool isSettled)
    {
        job.Budget.RestartClock();
        double started = job.Budget.Elapsed.TotalSeconds, patience = Math.Max(LeastPatience, PatienceFactor * started);
        job.Shown = isSettled && job.Options.Timeout is null ? job.Budget.Share(_ => RequireTime(), default) : job.Budget;
        return SymbolicChecker.Check(job.Model, job.Model.Specs, job.Options with { Reduction = Reduction.None }, job.Shown);

        void RequireTime()
        {
            if (job.Budget.Elapsed.TotalSeconds - started > patience)
            {
                throw new LimitException($"it had not finished after {patience:0} s, far longer than the explicit runs took; a time limit replaces this one");
            }
        }
    }
}
