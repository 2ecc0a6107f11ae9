using System.Globalization;

namespace ExplicitCheck.Cli;

/// <summary>A run, one step to a row: its number, action, agents and changed variables. A bracket marks the loop, and boards follow below.</summary>
/// <param name="screen">Where to write.</param>
/// <param name="showsAll">Whether a long run keeps its middle, and a large state all of its variables.</param>
internal sealed class TraceText(Screen screen, bool showsAll)
{
    private const int StepsAtEachEnd = 40;
    private const int MostValues = 100;

    /// <summary>One long name should not push every row to the right.</summary>
    private const int WidestColumn = 28;

    private const string Start = "start";
    private const string Deadlock = "(deadlock)";

    /// <param name="trace">The run.</param>
    /// <param name="margin">What stands before each row.</param>
    /// <param name="showsStart">False where the reader already knows the first state.</param>
    /// <param name="stepsBefore">The steps of the run that this one continues.</param>
    public void Write(Trace trace, string margin, bool showsStart = true, int stepsBefore = 0)
    {
        var guides = new Line(margin, Palette.Faint);
        int numberWidth = Math.Max(Start.Length, Number(stepsBefore + trace.Steps.Count).Length + 2);
        List<Board> boards = Board.In(trace.Start);
        if (showsStart && Board.Outside(boards, trace.Start) is var others && (others.Count > 0 || boards.Count == 0))
        {
            screen.WriteWrapped(new Line().Add(guides).Add(Start.PadLeft(numberWidth) + "  ", Palette.Faint), Values(others), guides);
        }

        List<int> shown = [.. Enumerable.Range(0, trace.Steps.Count).Where(index => IsShown(trace, index))];
        int actionWidth = ColumnWidth(shown.Select(index => trace.Steps[index].Action ?? Deadlock));
        int agentsWidth = ColumnWidth(shown.Select(index => Agents(trace.Steps[index])));
        int next = 0;
        foreach (int index in shown)
        {
            if (index > next)
            {
                screen.WriteLine(Rail(guides, index > trace.LoopStart ? '│' : ' ')
                    .Add($"... {Figures.Counted(index - next, "step")} left out; --json has them all", Palette.Faint));
            }

            TraceStep step = trace.Steps[index];
            Line head = Rail(guides, index == trace.LoopStart ? '┌' : index > trace.LoopStart ? '│' : ' ')
                .Add(Number(stepsBefore + index + 1).PadLeft(numberWidth - 2) + "  ", Palette.Faint)
                .Add(new Line(step.Action ?? Deadlock, Palette.Strong).PadTo(actionWidth)).Add("  ")
                .Add(new Line(Agents(step), Palette.Accent).PadTo(agentsWidth)).Add("  ");
            Line changes = step.Changes.Count > 0
                ? Values(step.Changes)
                : new Line(step.Action is null ? "no action is enabled" : "nothing changes", Palette.Faint);
            screen.WriteWrapped(head, changes, Rail(guides, index >= trace.LoopStart ? '│' : ' '));
            next = index + 1;
        }

        if (trace.LoopStart is int loop)
        {
            int first = stepsBefore + loop + 1, last = stepsBefore + trace.Steps.Count;
            screen.WriteLine(Rail(guides, '└')
                .Add(first >= last ? $"loop: step {last} repeats for ever" : $"loop: steps {first} to {last} repeat for ever", Palette.Doubtful));
        }

        boards.ForEach(board => board.WriteRun(screen, guides, trace, showsStart, stepsBefore, index => IsShown(trace, index)));
    }

    /// <summary>The boards of a state, with the changed cells standing out, and then its other variables.</summary>
    public void WriteState(Line head, IReadOnlyList<VariableValue> state, IReadOnlyList<VariableValue> changes)
    {
        List<Board> boards = Board.In(state);
        boards.ForEach(board => board.Write(screen, new Line("  "), changes));
        screen.WriteWrapped(head, Values(Board.Outside(boards, state)));
    }

    /// <summary>Variables with their values, broken only between them.</summary>
    public Line Values(IReadOnlyList<VariableValue> values)
    {
        var line = new Line();
        int count = showsAll ? values.Count : Math.Min(values.Count, MostValues);
        for (int i = 0; i < count; i++)
        {
            line.Add($"{values[i].Variable} = {values[i].Value}{(i + 1 < values.Count ? ", " : "")}");
        }

        return count < values.Count ? line.Add($"and {Figures.Count(values.Count - count)} more", Palette.Faint) : line;
    }

    private static Line Rail(Line guides, char mark) => new Line().Add(guides).Add($"{mark} ", Palette.Doubtful);

    private static string Number(int step) => step.ToString(CultureInfo.InvariantCulture);

    private static string Agents(TraceStep step) => string.Join(", ", step.Agents);

    private static int ColumnWidth(IEnumerable<string> cells) => Math.Min(WidestColumn, cells.Select(Line.WidthOf).DefaultIfEmpty().Max());

    private bool IsShown(Trace trace, int index) =>
        showsAll
        || trace.Steps.Count <= 3 * StepsAtEachEnd
        || index < StepsAtEachEnd
        || index >= trace.Steps.Count - StepsAtEachEnd
        || (index >= trace.LoopStart && index < trace.LoopStart + StepsAtEachEnd);
}
