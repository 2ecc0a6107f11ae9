namespace ExplicitCheck.Cli;

/// <summary>The report of <c>check</c>: what there is to say about each spec, then a table, which so stays in view.</summary>
internal sealed class CheckText(Screen screen, CheckOptions options, bool isVerbose)
{
    private readonly Dictionary<(string Name, string Formula), RunResult> announced = [];

    /// <summary>A verdict that is known while the check goes on.</summary>
    public void Announce(SpecResult result)
    {
        announced[(result.Name, result.Formula)] = result.Run;
        WriteDetails(screen, result, options.Explain, isVerbose, isNews: true);
        screen.Flush();
    }

    public void Finish(IReadOnlyList<SpecResult> results)
    {
        if (results.Count == 0)
        {
            return;
        }

        foreach (SpecResult result in results)
        {
            if (!announced.TryGetValue((result.Name, result.Formula), out RunResult? said))
            {
                WriteDetails(screen, result, options.Explain, isVerbose);
            }
            else if (result.Run.Warnings.Except(said.Warnings).ToList() is [_, ..] later)
            {
                RunResult addition = new RunResult { Verdict = said.Verdict }.Waiving(said.Waived) with { Warnings = later };
                WriteDetails(screen, result with { Run = addition }, explains: false, isVerbose);
            }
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

        RunText.WriteWaived(screen, options.Waived);
    }

    public static void WriteDetails(Screen screen, SpecResult result, bool explains, bool isVerbose, bool isNews = false)
    {
        RunResult run = result.Run;
        Evidence? evidence = isVerbose || run.Verdict != Verdict.Holds || run.Evidence?.Strategy is not null ? run.Evidence : null;
        explains &= run.Reduction != Reduction.None || run.Obstacles.Count > 0;
        if (run is { Verdict: Verdict.Holds, Reason: null, Warnings.Count: 0, Game: null } && evidence is null && !explains && !isNews)
        {
            return;
        }

        screen.WriteWrapped(
            new Line(result.Name + (run.Verdict == Verdict.Unknown ? " is " : " "), Palette.Strong).Add(RunText.VerdictOf(run)).Add(": "),
            new Line().AddWords(SafeText.OneLine(result.Formula)));
        if (run.Reason is not null)
        {
            RunText.WriteNote(screen, run.Verdict == Verdict.Unknown ? "reason" : "note", run.Reason);
        }

        RunText.WriteWarnings(screen, run.Warnings);
        foreach (string line in run.Breach?.ToString().Split('\n') ?? [])
        {
            screen.WriteWrapped(new Line(RunText.Margin + line[..^line.TrimStart().Length]), new Line().AddWords(line.Trim()));
        }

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
