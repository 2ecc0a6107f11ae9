namespace ExplicitCheck.Cli;

/// <summary>One table for several models, with a row for each spec: the states and the time of each way to check it.</summary>
internal static class ModelsText
{
    public static void Write(Screen screen, IReadOnlyList<ComparedModel> models, CheckOptions options)
    {
        List<(ComparedModel Model, Comparison? Spec)> rows =
            [.. models.SelectMany(model => model.Comparisons.DefaultIfEmpty(), (model, spec) => (model, spec))];
        List<Comparison> comparisons = [.. models.SelectMany(model => model.Comparisons)];
        Columns columns = new Columns()
            .Left("model", rows, row => new Line(row.Model.File))
            .Left("spec", rows, row => new Line(row.Spec?.Name ?? "-"))
            .Left("verdict", rows, row => row.Spec is null ? new Line(row.Model.Failure switch
            {
                null => "no spec",
                { Code: ExitCode.Unknown } => "unknown",
                { Kind: "fault" } => "fault",
                _ => "error",
            }, Palette.Doubtful) : SweepText.VerdictOf(row.Spec));
        foreach ((Engine, Reduction) way in comparisons.SelectMany(spec => spec.Runs).Select(run => (run.Engine, run.Reduction)).Distinct().Order())
        {
            string Cell(Comparison? spec, Func<RunResult, string> text) =>
                spec?.Runs.FirstOrDefault(run => (run.Engine, run.Reduction) == way) is not { } run ? "-" : run.Verdict == Verdict.Unknown ? "?" : text(run);
            columns.Right(Sweep.NameOf(way.Item1, way.Item2), rows, row => Cell(row.Spec, run => Figures.ShortCount(run.States)))
                .Right("time", rows, row => Cell(row.Spec, run => Figures.Time(run.Elapsed)));
        }

        columns.Write(screen);
        foreach (RunResult run in comparisons.SelectMany(spec => spec.Runs).Where(run => run.Verdict == Verdict.Unknown).DistinctBy(run => run.Reason))
        {
            RunText.WriteNote(screen, "unfinished (?)", run.Reason ?? "unknown");
        }

        screen.WriteLine();
        foreach ((ComparedModel model, Comparison? spec) in rows.Where(row => options.Explain && row.Spec is not null))
        {
            RunText.WriteHeading(screen, $"{model.File}, {spec!.Name}", spec.Formula);
            spec.Runs.ToList().ForEach(run => RunText.WriteObstacles(screen, run));
            screen.WriteLine();
        }

        ComparisonText.WriteConclusion(screen, comparisons, options);
        if (models.Count(model => model.Failure is not null) is > 0 and int failed)
        {
            screen.WriteLine(new Line($"{Figures.Counted(failed, "model")} could not be compared.", Palette.Bad));
        }
    }
}
