namespace ExplicitCheck.Cli;

/// <summary>The report of <c>check</c>: what there is to say about each spec, then a table, which so stays in view.</summary>
internal static class CheckText
{
    public static void Write(Screen screen, IReadOnlyList<SpecResult> results, CheckOptions options, bool isVerbose)
    {
        if (results.Count == 0)
        {
            return;
        }

        foreach (SpecResult result in results)
        {
            WriteDetails(screen, result, options.Explain, isVerbose);
        }

        List<RunResult> runs = [.. results.Select(result => result.Run)];
        new Columns()
            .Left("spec", results, result => new Line(result.Name))
            .Left("verdict", runs, RunText.VerdictOf)
            .Left("engine", runs, run => new Line(Names.Of(run.Engine)))
            .Left("por", runs, run => new Line(Names.Of(run.Reduction)))
            .AddSizes(runs)
            .Write(screen);
        if (options.Audit)
        {
            screen.WriteLine();
            RunText.WriteAudit(screen, runs);
        }
    }

    public static void WriteDetails(Screen screen, SpecResult result, bool explains, bool isVerbose)
    {
        RunResult run = result.Run;
        Evidence? evidence = isVerbose || run.Verdict != Verdict.Holds || run.Evidence?.Strategy is not null ? run.Evidence : null;
        explains &= run.Reduction != Reduction.None || run.Obstacles.Count > 0;
        if (run is { Verdict: Verdict.Holds, Reason: null, Warnings.Count: 0, Game: null } && evidence is null && !explains)
        {
            return;
        }

        string verb = run.Verdict == Verdict.Unknown ? "is unknown" : Names.Of(run.Verdict);
        screen.WriteWrapped(
            new Line(result.Name + " ", Palette.Strong).Add(verb, Palette.Of(run.Verdict)).Add(": "),
            new Line().AddWords(SafeText.OneLine(result.Formula)));
        if (run.Reason is not null)
        {
            RunText.WriteNote(screen, run.Verdict == Verdict.Unknown ? "reason" : "note", run.Reason);
        }

        RunText.WriteWarnings(screen, run.Warnings);
        if (explains)
        {
            RunText.WriteObstacles(screen, run);
        }

        if (run.Game is not null)
        {
            GameText.Write(screen, run.Game, run.Verdict == Verdict.Holds, isVerbose);
        }
        else if (evidence is not null)
        {
            screen.WriteLine();
            new EvidenceText(screen, isVerbose).Write(evidence, RunText.Margin);
        }

        screen.WriteLine();
    }
}
