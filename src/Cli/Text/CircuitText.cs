namespace ExplicitCheck.Cli;

/// <summary>The report of <c>circuit</c>: the steps of the method, any counterexample, then a table of verdicts.</summary>
internal static class CircuitText
{
    private const int LabelWidth = 18;

    /// <param name="checkedOn">The name of the model that the verdicts are about.</param>
    public static void Write(Screen screen, Extraction extraction, CircuitResults results, string checkedOn, bool isVerbose)
    {
        WriteRow(screen, "state graph", new Line($"{Figures.Counted(extraction.Markings, "marking")}, {Figures.Counted(extraction.Firings, "firing")}"));
        WriteRow(screen, "order relations", List(extraction.Relations));
        WriteRow(screen, "dropped, strong", List(extraction.Strong));
        WriteRow(screen, "dropped, weak", List(extraction.Weak));
        WriteRow(screen, "dropped, outputs", List(extraction.AmongOutputs));
        WriteRow(screen, "kept", List(extraction.Kept));
        WriteRow(screen, "merged", new Line().AddWords(extraction.Merged));
        if (extraction.Tautology is string reason)
        {
            WriteRow(screen, "tautology", new Line().AddWords($"the merged formula says nothing: {reason}", Palette.Doubtful));
        }

        WriteRow(screen, "checked on", new Line(checkedOn));
        List<(string Name, ResponseVerdicts Verdicts)> rows = [.. extraction.Kept.Select(pair => pair.ToString()).Zip(results.Pairs)];
        rows.AddRange(results.Merged is null ? [] : [("merged", results.Merged)]);
        if (rows.Count == 0)
        {
            return;
        }

        screen.WriteLine();
        foreach (var (name, verdicts) in isVerbose ? rows.Where(row => row.Verdicts.Plain.Verdict == Verdict.Fails)
            : rows.Where(row => row.Verdicts.Fair.Verdict == Verdict.Fails).Take(1))
        {
            WriteFailure(screen, name, verdicts, isVerbose);
        }

        new Columns()
            .Left("check-point", rows, row => new Line(row.Name))
            .Left("all runs", rows, row => RunText.VerdictOf(row.Verdicts.Plain))
            .Left("strongly fair runs", rows, row => RunText.VerdictOf(row.Verdicts.Fair))
            .Left("", rows, row => new Line(Remark(row.Verdicts), Palette.Doubtful))
            .Write(screen);
    }

    private static string? Unknown(RunResult run) => run.Verdict == Verdict.Unknown ? run.Reason : null;

    private static string Remark(ResponseVerdicts verdicts) =>
        Unknown(verdicts.Fair) ?? Unknown(verdicts.Plain) ?? (verdicts.IsVacuous ? "says nothing: the input never happens" : "");

    private static void WriteFailure(Screen screen, string name, ResponseVerdicts verdicts, bool isVerbose)
    {
        bool isFair = verdicts.Fair.Verdict == Verdict.Fails;
        RunText.WriteHeading(screen, $"{name} fails on {(isFair ? "a strongly fair" : "an unfair")} run", verdicts.Formula);
        if ((isFair ? verdicts.Fair : verdicts.Plain).Evidence is Evidence evidence)
        {
            screen.WriteLine();
            new EvidenceText(screen, isVerbose).Write(evidence, RunText.Margin);
        }

        screen.WriteLine();
    }

    private static Line List(IEnumerable<object> items) => items.Any() ? items.Aggregate(new Line(), (line, item) => line.Add($"{item} "))
        : new Line("none", Palette.Faint);

    private static void WriteRow(Screen screen, string label, Line value) => screen.WriteWrapped(new Line(label, Palette.Faint).PadTo(LabelWidth), value);
}
