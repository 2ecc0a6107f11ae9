using Spectre.Console;

namespace ExplicitCheck.Cli;

/// <summary>The parts of a result that <c>check</c> and <c>compare</c> show alike.</summary>
internal static class RunText
{
    public const string Margin = "  ";

    private const int MostObstacles = 8;

    public static Line VerdictOf(RunResult run) =>
        run.Waived.Count > 0 ? new($"{Names.Of(run.Verdict)} (unsound)", Palette.Doubtful) : new(Names.Of(run.Verdict), Palette.Of(run.Verdict));

    public static void WriteWaived(Screen screen, IReadOnlyList<string> rules)
    {
        if (rules.Count > 0)
        {
            screen.WriteLine();
            screen.WriteLine(new Line("These results are unsound, because the reduction does without:", Palette.Doubtful));
            Waiver.Named(rules).ToList().ForEach(waiver => WriteNote(screen, waiver.Name, waiver.Meaning));
        }
    }

    public static void WriteHeading(Screen screen, string name, string formula) =>
        screen.WriteWrapped(new Line(name, Palette.Strong).Add(": "), new Line().AddWords(SafeText.OneLine(formula)));

    /// <summary>Adds the columns that say what each run cost. Nodes appear only if some run has them.</summary>
    public static Columns AddSizes(this Columns columns, IReadOnlyList<RunResult> runs)
    {
        columns.Right("states", runs, run => Figures.ShortCount(run.States)).Right("transitions", runs, run => Figures.ShortCount(run.Transitions));
        if (runs.Any(run => run.Nodes is not null))
        {
            columns.Right("nodes", runs, run => run.Nodes is long nodes ? Figures.Count(nodes) : "-");
        }

        return columns.Right("time", runs, run => Figures.Time(run.Elapsed));
    }

    public static void WriteNote(Screen screen, string label, string text, Style? style = null) =>
        screen.WriteWrapped(new Line(Margin).Add($"{label}: ", style ?? Palette.Faint), new Line().AddWords(text));

    public static void WriteWarnings(Screen screen, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            WriteNote(screen, "warning", warning, Palette.Doubtful);
        }
    }

    /// <summary>Says why states were not reduced, for a run that tried to reduce.</summary>
    public static void WriteObstacles(Screen screen, RunResult run)
    {
        if (run.Obstacles.Count == 0)
        {
            if (run.Reduction != Reduction.None)
            {
                WriteNote(screen, Names.Of(run.Reduction), "no obstacle to the reduction was recorded");
            }

            return;
        }

        screen.WriteLine($"{Margin}What kept {Names.Of(run.Reduction)} from reducing:");
        List<Obstacle> worst = [.. run.Obstacles.OrderByDescending(obstacle => obstacle.States).Take(MostObstacles)];
        new Columns()
            .Right("states", worst, obstacle => Figures.Count(obstacle.States))
            .Left("condition", worst, obstacle => new Line(obstacle.Condition, Palette.Accent))
            .Left("cause", worst, obstacle => new Line(obstacle.Cause))
            .Write(screen, Margin + Margin);
        if (run.Obstacles.Count > worst.Count)
        {
            screen.WriteLine(new Line($"{Margin}{Margin}and {run.Obstacles.Count - worst.Count} more; --json has them all", Palette.Faint));
        }
    }

    /// <summary>Unless a rule is waived, a breach ends the command with an error.</summary>
    public static void WriteAudit(Screen screen, IEnumerable<RunResult> runs)
    {
        int audited = runs.Count(run => run.Reduction != Reduction.None && run.Engine == Engine.Explicit && run.Verdict != Verdict.Unknown);
        int broken = runs.Count(run => run.Breach is not null);
        screen.WriteLine(broken > 0 ? $"The audit found a breach in {broken} of {Figures.Counted(audited, "reduced run")}."
            : audited > 0 ? $"The audit found no breach in {Figures.Counted(audited, "reduced run")}."
            : "Nothing was audited: no reduced run of the explicit engine finished.");
    }
}
