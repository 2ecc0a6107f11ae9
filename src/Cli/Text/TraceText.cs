using System.Globalization;

namespace ExplicitCheck.Cli;

/// <summary>A run, one step to a row: its number, action, agents and changed variables. A bracket marks the loop, and boards follow below.</summary>
/// <param name="screen">Where to write.</param>
/// <param name="showsAll">Whether a long run keeps its middle, and a large state all of its variables.</param>
internal sealed class TraceText(Screen screen, bool showsAll)
{
    private const int StepsAtEachEnd = 40;
    private const int MostValues = 100;
    private const int LongestUnbroken = 60;

    /// <summary>The rows that decide the widths of the columns.</summary>
    private const int MeasuredSteps = 2000;

    /// <summary>One long name should not push every row to the right.</summary>
    private const int WidestColumn = 28;

    private const string Start = "start";
    private const string Deadlock = "(deadlock)";

    private readonly HashSet<string> drawn = [];

    /// <param name="trace">The run.</param>
    /// <param name="margin">What stands before each row.</param>
    /// <param name="showsStart">False where the reader already knows the first state.</param>
    /// <param name="stepsBefore">The steps of the run that this one continues.</param>
    public void Write(Trace trace, string margin, bool showsStart = true, int stepsBefore = 0)
    {
        var guides = new Line(margin, Palette.Faint);
        int numberWidth = Math.Max(Start.Length, Number(stepsBefore + trace.Steps.Count).Length + 2);
        List<Board> boards = Board.In(trace.Start), fresh = showsStart ? boards.FindAll(IsNews) : [];
        if (showsStart && StartOf(trace, boards, fresh) is var others && (others.Count > 0 || boards.Count == 0))
        {
            screen.WriteList(new Line().Add(guides).Add(Start.PadLeft(numberWidth) + "  ", Palette.Faint), Values(others), guides);
        }

        TraceStep[] measured = [.. Shown(trace).Take(MeasuredSteps).Select(index => trace.Steps[index])];
        int actionWidth = ColumnWidth(measured.Select(Action)), agentsWidth = ColumnWidth(measured.Select(Agents));
        int next = 0;
        foreach (int index in Shown(trace))
        {
            if (index > next)
            {
                screen.WriteLine(Rail(guides, index > trace.LoopStart ? '│' : ' ')
                    .Add($"... {Figures.Counted(index - next, "step")} left out; {(showsAll ? Invocation.Current.Overdue : "--json has them all")}",
                        Palette.Faint));
            }

            TraceStep step = trace.Steps[index];
            Line head = Rail(guides, index == trace.LoopStart ? '┌' : index > trace.LoopStart ? '│' : ' ')
                .Add(Number(stepsBefore + index + 1).PadLeft(numberWidth - 2) + "  ", Palette.Faint)
                .Add(new Line(Action(step), Palette.Strong).PadTo(actionWidth)).Add("  ")
                .Add(new Line(Agents(step), Palette.Accent).PadTo(agentsWidth)).Add("  ");
            Line changes = step.Changes.Count > 0
                ? Changes(step)
                : new Line(step.Action is null ? "no action is enabled" : "nothing changes", Palette.Faint);
            screen.WriteList(head, changes, Rail(guides, index >= trace.LoopStart ? '│' : ' '));
            next = index + 1;
        }

        if (trace.LoopStart is int loop)
        {
            int first = stepsBefore + loop + 1, last = stepsBefore + trace.Steps.Count;
            screen.WriteLine(Rail(guides, '└')
                .Add(first >= last ? $"loop: step {last} repeats for ever" : $"loop: steps {first} to {last} repeat for ever", Palette.Doubtful));
        }

        boards.ForEach(board => board.WriteRun(screen, guides, trace, fresh.Contains(board), stepsBefore, Shown(trace)));
    }

    /// <summary>The boards of a state, with the changed cells standing out, and then its other variables.</summary>
    /// <param name="changes">If there are any, a board that they leave as it was drawn before is left out.</param>
    public void WriteState(Line head, IReadOnlyList<VariableValue> state, IReadOnlyList<VariableValue> changes)
    {
        List<Board> boards = Board.In(state);
        foreach (Board board in boards.Where(board => IsNews(board) || changes.Count == 0 || board.Has(changes)))
        {
            board.Write(screen, new Line("  "), changes);
        }

        screen.WriteList(head, Values(Board.Outside(boards, Valuation.Readable(state))));
    }

    /// <summary>Variables with their values, broken only between them.</summary>
    public Line Values(IReadOnlyList<VariableValue> values) => List([.. Valuation.Readable(values).Select(value => $"{value.Variable} = {value.Value}")]);

    private static IReadOnlyList<VariableValue> StartOf(Trace trace, List<Board> boards, List<Board> fresh) =>
        [.. Board.Outside(boards, Valuation.Readable(trace.Start)), .. boards.Except(fresh).Select(board => new VariableValue(board.Name, "as above"))];

    private static string Note(string verb, IReadOnlyList<VariableValue> messages, string channel) =>
        messages.FirstOrDefault(message => message.Variable == channel) is { } found ? $" ({verb} {found.Value})" : "";

    private static Line Rail(Line guides, char mark) => new Line().Add(guides).Add($"{mark} ", Palette.Doubtful);

    private static string Number(int step) => step.ToString(CultureInfo.InvariantCulture);

    private static string Action(TraceStep step) => step.Caption ?? step.Action ?? Deadlock;

    private static string Agents(TraceStep step) => string.Join(", ", step.Agents);

    private static int ColumnWidth(IEnumerable<string> cells) => Math.Min(WidestColumn, cells.Select(Line.WidthOf).DefaultIfEmpty().Max());

    /// <summary>What a step changes. A set shows the members that come and go, and a channel the message that went in or out.</summary>
    private Line Changes(TraceStep step) => List([.. Valuation.Readable(step.Changes).SelectMany(change => step.UpdatesOf(change.Variable).DefaultIfEmpty(
        $"{change.Variable} = {change.Value}{Note("sent", step.Sent, change.Variable)}{Note("received", step.Received, change.Variable)}"))]);

    /// <summary>A long set may be broken between its members.</summary>
    private Line List(string[] items)
    {
        var line = new Line();
        int count = showsAll ? items.Length : Math.Min(items.Length, MostValues);
        for (int i = 0; i < count; i++)
        {
            int open = items[i].Length > LongestUnbroken && items[i][^1] == '}' ? items[i].IndexOf("= {", StringComparison.Ordinal) + 3 : 0;
            List<string> pieces = open < 3 ? [] : ValueText.Split(items[i][open..^1]);
            pieces = pieces.Count < 2 ? [items[i]] : [items[i][..open] + pieces[0], .. pieces[1..^1], pieces[^1] + "}"];
            for (int j = 0; j < pieces.Count; j++)
            {
                line.Add(pieces[j] + (i + 1 < items.Length || j + 1 < pieces.Count ? ", " : ""));
            }
        }

        return count < items.Length ? line.Add($"and {Figures.Count(items.Length - count)} more", Palette.Faint) : line;
    }

    /// <summary>The steps to show. A long run loses its middle, from the start or once a limit is passed.</summary>
    private IEnumerable<int> Shown(Trace trace)
    {
        Invocation invocation = Invocation.Current;
        int count = trace.Steps.Count, loop = trace.LoopStart ?? count;
        for (int index = 0; index < count; index++)
        {
            bool isAtAnEnd = count <= 3 * StepsAtEachEnd || index < StepsAtEachEnd || index >= count - StepsAtEachEnd;
            if (!isAtAnEnd && (index < loop || index >= loop + StepsAtEachEnd) && (!showsAll || invocation.Overdue is not null))
            {
                index = Math.Min(index < loop ? loop : count, count - StepsAtEachEnd);
            }

            yield return index;
        }
    }

    /// <summary>Whether the reader has not yet seen the board like this.</summary>
    private bool IsNews(Board board) => drawn.Add(board.Contents);
}
