namespace ExplicitCheck.Cli;

/// <summary>The report of <c>explore</c>. Its counts are exact, however long.</summary>
internal static class ExplorationText
{
    private const int LabelWidth = 13;

    public static void Write(Screen screen, Exploration exploration)
    {
        string bound = exploration.IsComplete ? "" : "at least ";
        WriteRow(screen, "states", new Line(bound + Figures.Count(exploration.States), Palette.Strong));
        WriteRow(screen, "transitions", new Line(bound + Figures.Count(exploration.Transitions)));
        WriteRow(screen, "deadlocks", new Line(bound + Figures.Count(exploration.Deadlocks)));
        WriteRow(screen, "engine", new Line(Names.Of(exploration.Engine)));
        WriteRow(screen, "time", new Line(Figures.Time(exploration.Elapsed)));
        if (!exploration.IsComplete)
        {
            WriteRow(screen, "unknown", new Line().AddWords($"the search did not finish: {exploration.Reason}", Palette.Doubtful));
        }
        else if (exploration.Reason is not null)
        {
            WriteRow(screen, "note", new Line().AddWords(exploration.Reason));
        }
    }

    private static void WriteRow(Screen screen, string label, Line value) => screen.WriteWrapped(new Line(label, Palette.Faint).PadTo(LabelWidth), value);
}
