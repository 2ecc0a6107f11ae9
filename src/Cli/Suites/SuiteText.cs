using System.Numerics;
using Spectre.Console;

namespace ExplicitCheck.Cli;

/// <summary>The results of a suite for people: a line for each expectation, the difference for each miss, and the mutants.</summary>
internal static class SuiteText
{
    private const int LabelWidth = 9;

    public static void Write(Screen screen, TestResult result)
    {
        if (result.Status == TestStatus.Interrupted)
        {
            return;
        }

        var (label, _, style) = WordsOf(result.Status);
        var line = new Line(label, style).PadTo(LabelWidth).Add(result.Line.Location, Palette.Faint).Add($"  {result.Line.Text}");
        screen.WriteLine(result.Waived.Count > 0 ? line.Add("  (unsound)", Palette.Doubtful) : line);
        if (result.Status != TestStatus.Met && result.Failure is null)
        {
            WriteDifference(screen, result);
        }
    }

    private static void WriteDifference(Screen screen, TestResult result)
    {
        screen.WriteLine(new Line().PadTo(LabelWidth).Add("got ", Palette.Faint).Add(SafeText.OneLine(result.Got)).Add(Change(result)));
        if (result.Command is not null)
        {
            screen.WriteLine(new Line().PadTo(LabelWidth).Add("see ", Palette.Faint).Add(result.Command));
        }
    }

    public static void WriteSummary(Screen screen, IReadOnlyList<TestResult> results)
    {
        IEnumerable<string> tally = results.CountBy(result => result.Status).OrderBy(count => count.Key)
            .Select(count => $"{Figures.Count(count.Value)} {WordsOf(count.Key).Total}");
        int files = results.DistinctBy(result => result.Line.Source).Count();
        screen.WriteLine();
        screen.WriteLine(new Line($"{Figures.Counted(results.Count, "expectation")} in {Figures.Counted(files, "file")}: ")
            .Add(string.Join(", ", tally), results.All(result => result.IsPassed) ? Palette.Good : Palette.Bad));
    }

    /// <summary>The conditions against the models that catch one, with the lines that do; then each rule with the first lines that catch it.</summary>
    public static void WriteMutants(Screen screen, IReadOnlyList<Mutant> mutants, IEnumerable<TestResult> results)
    {
        Mutant[] conditions = [.. mutants.Where(mutant => mutant.Rule.IsCondition)], finer = [.. mutants.Except(conditions)];
        SourceText[] models = [.. results.Select(result => result.Line.Source).Distinct()];
        var table = new Columns().Left("lines that fail without", models, model => new Line(model.Name));
        foreach (Mutant mutant in conditions)
        {
            table.Left(mutant.Rule.Name, models, model => Cell(mutant, model));
        }

        screen.WriteLine();
        table.Write(screen);
        screen.WriteLine();
        new Columns().Left("finer rule", finer, mutant => new Line(mutant.Rule.Name)).Left("caught by", finer, mutant => mutant.CaughtBy switch
        {
            [] => new Line("none", Palette.Doubtful),
            [var first, ..] => new Line(first.Location).Add(mutant.CaughtBy.Count > 1 ? $" and {mutant.CaughtBy.Count - 1} more" : "", Palette.Faint),
        }).Write(screen);
        screen.WriteLine();
        if (mutants.SelectMany(mutant => mutant.Undecided).Distinct().Count() is > 0 and int undecided)
        {
            screen.WriteLine($"{Figures.Counted(undecided, "line")} had a run that did not finish (?), and might have caught more.");
        }

        foreach (Mutant mutant in conditions.Where(mutant => mutant.Escapes))
        {
            string finding = mutant.Undecided.Count > 0 ? "No finished run catches" : "No line catches";
            screen.WriteLine(new Line($"{finding} {mutant.Rule.Name}", Palette.Bad).Add($": {mutant.Rule.Meaning}."));
        }

        screen.WriteLine($"Caught: {Caught(conditions)} conditions, {Caught(finer)} finer rules.");

        static string Caught(Mutant[] some) => $"{some.Count(mutant => mutant.CaughtBy.Count > 0)} of {some.Length}";
    }

    private static Line Cell(Mutant mutant, SourceText model) =>
        mutant.CaughtBy.Where(line => line.Source == model).Select(line => line.Line).ToArray() is [_, ..] lines ? new(string.Join(',', lines), Palette.Good)
        : mutant.Undecided.Any(line => line.Source == model) ? new("?", Palette.Doubtful)
        : new("-", Palette.Faint);

    private static string Change(TestResult result) => result is { HasVerdict: true, Run: RunResult run }
        ? $" ({string.Join(", ", result.Line.Counts.Where(count => !count.IsMetBy(run)).Select(count => Change(count.In(run) - count.Value, count.Unit)))})"
        : "";

    private static string Change(BigInteger by, string unit) => $"{unit} {(by.Sign > 0 ? "+" : "")}{Figures.Count(by)}";

    private static (string Label, string Total, Style Style) WordsOf(TestStatus status) => status switch
    {
        TestStatus.Met => ("ok", "met", Palette.Good),
        TestStatus.Updated => ("updated", "updated", Palette.Accent),
        TestStatus.Interrupted => ("", "interrupted", Palette.Doubtful),
        TestStatus.Unknown => ("UNKNOWN", "unknown", Palette.Doubtful),
        TestStatus.Missed => ("MISSED", "missed", Palette.Bad),
        TestStatus.Error => ("ERROR", "in error", Palette.Bad),
        TestStatus.Bug => ("ERROR", "lost to a bug", Palette.Bad),
        _ => throw InternalErrorException.Unhandled(status),
    };
}
