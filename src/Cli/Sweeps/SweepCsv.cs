using System.Globalization;

namespace ExplicitCheck.Cli;

/// <summary>A row for each run, as RFC 4180 has it.</summary>
internal static class SweepCsv
{
    public static string Of(Sweep sweep)
    {
        IEnumerable<string> rows =
            from point in sweep.Points
            from comparison in point.Comparisons
            from run in comparison.Runs
            select string.Create(
                CultureInfo.InvariantCulture,
                $"{Cell(comparison.Name)},{point.Value},{Names.Of(run.Engine)},{Names.Of(run.Reduction)},{Names.Of(run.Verdict)},"
                + $"{run.States},{run.Transitions},{run.Nodes},{run.Elapsed.TotalSeconds:0.000000}\r\n");
        return $"spec,{Cell(sweep.Constant)},engine,por,verdict,states,transitions,nodes,seconds\r\n{string.Concat(rows)}";
    }

    /// <summary>An apostrophe keeps a spreadsheet from taking a name for a formula.</summary>
    private static string Cell(string text)
    {
        text = SafeText.Of(text);
        text = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
        return text.AsSpan().ContainsAny(",\"") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
