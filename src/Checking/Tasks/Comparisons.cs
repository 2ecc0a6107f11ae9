namespace ExplicitCheck.Checking;

/// <summary>Checks every spec in each way.</summary>
internal static class Comparisons
{
    /// <summary>Without a time limit, BDDs get so many times as long as the explicit runs together, and at least so many seconds.</summary>
    private const double PatienceFactor = 10, LeastPatience = 30;

    private static readonly Reduction[] Rows = [Reduction.None, Reduction.Ample, Reduction.Stubborn, Reduction.Auto];

    public static IReadOnlyList<Comparison> Of(Job job)
    {
        bool hasDiagrams = job.Options.Engine != Engine.Explicit;
        int count = job.Model.Specs.Count;
        RunResult?[] rows = Scheduler.Run(job, current => Planner.Compare(With(current, Engine.Explicit), Rows));
        List<RunResult>[] runs = [.. Enumerable.Range(0, count).Select(spec => RunsOf([.. rows.Where((_, place) => place % count == spec)]))];
        IReadOnlyList<RunResult> symbolic = hasDiagrams ? Symbolic(job, runs.All(made => made.Exists(run => run.Verdict != Verdict.Unknown))) : [];
        return [.. job.Model.Specs.Select((spec, i) => new Comparison(spec.Name, spec.Text, [.. runs[i], .. symbolic.Skip(i).Take(1)]))];
    }

    private static Job With(Job job, Engine engine) => job with { Options = job.Options with { Engine = engine } };

    /// <summary>A reduction that gives way to none has the unreduced run as its row. The choice of auto has a row only if it is a new one.</summary>
    private static List<RunResult> RunsOf(RunResult?[] rows) =>
    [
        .. rows.Select((row, place) => row switch
        {
            _ when place == 0 => row,
            { Stop: not null, States.IsZero: true, Reduction: Reduction.None } when Rows[place] == Reduction.Auto => null,
            { Stop: Stop.Unsupported } when rows[0]!.Stop != Stop.Unsupported => rows[0]! with { Reason = RunResult.Join(rows[0]!.Reason, row.Reason) },
            _ => row,
        }).OfType<RunResult>(),
    ];

    /// <summary>Some small models defeat BDDs, and a table that is complete but for that row should not wait for hours.</summary>
    private static RunResult[] Symbolic(Job job, bool isSettled)
    {
        job.Budget.RestartClock();
        double patience = Math.Max(LeastPatience, PatienceFactor * job.Budget.Elapsed.TotalSeconds);
        bool isPatient = isSettled && job.Options.Timeout is null;
        Job diagrams = With(job, Engine.Bdd).Within(new Budget(job.Budget, isPatient ? TimeSpan.FromSeconds(patience) : null));
        string late = $"it had not finished after {patience:0} s, far longer than the explicit runs took; a time limit replaces this one";
        return Array.ConvertAll(
            Scheduler.Run(diagrams, current => Planner.Compare(current, [Reduction.None])),
            run => isPatient && run!.Stop == Stop.Time ? run with { Reason = late } : run!);
    }
}
