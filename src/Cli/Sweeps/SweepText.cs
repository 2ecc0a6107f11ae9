using System.Globalization;

namespace ExplicitCheck.Cli;

/// <summary>For each spec a table with a row for each value: the states and the time of each way to check it.</summary>
internal static class SweepText
{
    public static void Write(Screen screen, Sweep sweep)
    {
        foreach (string spec in sweep.SpecNames)
        {
            List<(long Value, Comparison Comparison)> rows =
                [.. sweep.Points.SelectMany(
                    point => point.Comparisons.Where(comparison => comparison.Name == spec), (point, comparison) => (point.Value, comparison))];
            RunText.WriteHeading(screen, spec, rows[0].Comparison.Formula);
            Columns columns = new Columns()
                .Right(sweep.Constant, rows, row => row.Value.ToString(CultureInfo.InvariantCulture))
                .Left("verdict", rows, row => VerdictOf(row.Comparison));
            foreach (Series series in sweep.SeriesOf(spec))
            {
                string Cell(long value, Func<RunResult, string> text) =>
                    series.Runs.GetValueOrDefault(value) is { Verdict: not Verdict.Unknown } run ? text(run) : "-";
                columns.Right(series.Name, rows, row => Cell(row.Value, run => Figures.ShortCount(run.States)))
                    .Right("time", rows, row => Cell(row.Value, run => Figures.Time(run.Elapsed)));
            }

            columns.Write(screen, RunText.Margin);
            foreach (var unfinished in rows.SelectMany(row => row.Comparison.Runs).Where(run => run.Verdict == Verdict.Unknown).DistinctBy(run => run.Reason))
            {
                RunText.WriteNote(screen, "unfinished (-)", unfinished.Reason ?? "unknown");
            }

            screen.WriteLine();
        }
    }

    public static Line VerdictOf(Comparison comparison) =>
        comparison.Agree ? RunText.VerdictOf(comparison.Runs.MaxBy(run => run.Verdict != Verdict.Unknown)!) : new Line("disagree", Palette.Bad);
}
