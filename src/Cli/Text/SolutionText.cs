namespace ExplicitCheck.Cli;

/// <summary>The report of <c>solve</c>: the plan, and then the answer, which so stays in view.</summary>
internal static class SolutionText
{
    public static string Summary(Solution solution) => solution switch
    {
        { Plan.Steps.Count: 0 } => "Solvable in 0 steps: the start meets the goal.",
        { Plan: Trace plan } => $"Solvable in {Figures.Counted(plan.Steps.Count, "step")}, and no fewer.",
        { IsSolvable: false } => "Unsolvable: no reachable state meets the goal.",
        _ => $"Unknown: the search did not finish: {solution.Reason}.",
    };

    public static void Write(Screen screen, Solution solution)
    {
        if (solution.Plan is not null)
        {
            new TraceText(screen, showsAll: true).Write(solution.Plan, "");
            screen.WriteLine();
        }

        screen.WriteWrapped(new Line(),
            new Line().AddWords(Summary(solution), solution.IsSolvable switch { true => Palette.Good, false => Palette.Bad, null => Palette.Doubtful }));
        string nodes = solution.Nodes is long count ? $", {Figures.Counted(count, "node")} in the largest frontier" : "";
        RunText.WriteNote(screen, Names.Of(solution.Engine),
            $"{Figures.ShortCount(solution.States)} {(solution.States.IsOne ? "state" : "states")}{nodes}, {Figures.Time(solution.Elapsed)}");
        if (solution is { IsSolvable: not null, Reason: string note })
        {
            RunText.WriteNote(screen, "note", note);
        }
    }
}
