namespace ExplicitCheck.Cli;

/// <summary>The report of <c>compare</c>: a table of runs for each spec.</summary>
internal static class ComparisonText
{
    public static void Write(Screen screen, IReadOnlyList<Comparison> comparisons, CheckOptions options)
    {
        if (comparisons.Count == 0)
        {
            return;
        }

        foreach (Comparison comparison in comparisons)
        {
            Write(screen, comparison, options.Explain);
            screen.WriteLine();
        }

        WriteConclusion(screen, comparisons, options);
    }

    public static void WriteConclusion(Screen screen, IReadOnlyList<Comparison> comparisons, CheckOptions options)
    {
        if (options.Audit)
        {
            RunText.WriteAudit(screen, comparisons.SelectMany(comparison => comparison.Runs));
        }

        screen.WriteLine(comparisons.ToExitCode() switch
        {
            ExitCode.InternalError => new Line("The runs disagree.", Palette.Bad),
            ExitCode.Unknown => new Line("For some spec, no run finished.", Palette.Doubtful),
            _ => new Line("All finished runs agree.", Palette.Good),
        });
    }

    private static void Write(Screen screen, Comparison comparison, bool explains)
    {
        IReadOnlyList<RunResult> runs = comparison.Runs;
        RunResult? whole = runs.FirstOrDefault(run => run.Reduction == Reduction.None && run.Verdict != Verdict.Unknown);
        RunText.WriteHeading(screen, comparison.Name, comparison.Formula);
        new Columns()
            .Left("engine", runs, run => new Line(Names.Of(run.Engine)))
            .Left("por", runs, run => new Line(Names.Of(run.Reduction)))
            .Left("verdict", runs, RunText.VerdictOf)
            .AddSizes(runs)
            .Right(
                "reduction", runs, run => whole is null || run.Verdict == Verdict.Unknown || run.States.IsZero ? "-" : Figures.Factor(whole.States, run.States))
            .Write(screen, RunText.Margin);

        foreach (RunResult run in runs.Where(run => run.Reason is not null).DistinctBy(run => Label(run) + run.Reason))
        {
            RunText.WriteNote(screen, Label(run), run.Reason!);
        }

        RunText.WriteWarnings(screen, runs.SelectMany(run => run.Warnings).Distinct());
        if (explains)
        {
            foreach (RunResult run in runs)
            {
                RunText.WriteObstacles(screen, run);
            }
        }
    }

    private static string Label(RunResult run) => $"{Names.Of(run.Engine)}, {Names.Of(run.Reduction)}";
}
