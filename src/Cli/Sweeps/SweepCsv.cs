using System.Globalization;

namespace ExplicitCheck.Cli;

/// <summary>A row for each run, as RFC 4180 has it.</summary>
internal static class SweepCsv
{
    public static string Of(Sweep sweep) =>
        Of(sweep.Constant, sweep.Points.Select(point => (point.Value.ToString(CultureInfo.InvariantCulture), point.Comparisons)));

    public static string Of(IEnumerable<ComparedModel> models) => Of("model", models.Select(model => (Cell(model.File), model.Comparisons)));

    /// <param name="heading">Of the column that tells the points apart.</param>
    private static string Of(string heading, IEnumerable<(string Value, IReadOnlyList<Comparison> Comparisons)> points)
    {
        IEnumerable<string> rows =
            from point in points
            from comparison in point.Comparisons
            from run in comparison.Runs
            select string.Create(
                CultureInfo.InvariantCulture,
                $"{Cell(comparison.Name)},{point.Value},{Names.Of(run.Engine)},{Names.Of(run.Reduction)},{Names.Of(run.Verdict)},"
                + $"{run.States},{run.Transitions},{run.Nodes},{run.Elapsed.TotalSeconds:0.000000}\r\n");
        return $"spec,{Cell(heading)},engine,por,verdict,states,transitions,nodes,seconds\r\n{string.Concat(rows)}";
    }

    /// <summary>An apostrophe keeps a spreadsheet from taking a name for a formula.</summary>
    private static string Cell(string text)
    {
        text = SafeText.Of(text);
        text = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
        return text.AsSpan().ContainsAny(",\"") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
