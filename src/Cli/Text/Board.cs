using System.Globalization;
using Spectre.Console;

namespace ExplicitCheck.Cli;

/// <summary>A two-dimensional array, drawn as a grid. It is known by the names of its cells, so a trace alone is enough to draw it.</summary>
internal sealed class Board
{
    private const int MostCells = 400;

    /// <summary>A file or a pipe has no width of its own.</summary>
    private const int WidestStrip = 100;

    private const string Gap = "    ";

    private readonly string name;
    private readonly string[] rows;
    private readonly string[] columns;
    private readonly Dictionary<string, int> places;
    private readonly string[] start;

    private Board(string name, List<Cell> cells)
    {
        this.name = name;
        (rows, columns) = ([.. cells.Select(cell => cell.Row).Distinct()], [.. cells.Select(cell => cell.Column).Distinct()]);
        places =
            cells.ToDictionary(cell => cell.Value.Variable, cell => (Array.IndexOf(rows, cell.Row) * columns.Length) + Array.IndexOf(columns, cell.Column));
        start = [.. cells.OrderBy(cell => places[cell.Value.Variable]).Select(cell => Symbol(cell.Value.Value))];
    }

    public string Name => name;

    /// <summary>Equal for boards that look the same.</summary>
    public string Contents => string.Join(' ', start.Prepend(name));

    /// <summary>The boards of a state.</summary>
    public static List<Board> In(IReadOnlyList<VariableValue> state) =>
    [
        .. state.Select(CellOf).OfType<Cell>().GroupBy(cell => cell.Array).Where(array => array.Count() <= MostCells)
            .Select(array => new Board(array.Key, [.. array]))
            .Where(board => board.rows.Length > 1 && board.columns.Length > 1 && board.start.Length == board.rows.Length * board.columns.Length),
    ];

    public static IReadOnlyList<VariableValue> Outside(List<Board> boards, IReadOnlyList<VariableValue> state) =>
        [.. state.Where(value => !boards.Exists(board => board.places.ContainsKey(value.Variable)))];

    public bool Has(IEnumerable<VariableValue> cells) => Changed(cells).Any();

    /// <summary>Draws the board as it was found, with these cells standing out.</summary>
    public void Write(Screen screen, Line margin, IEnumerable<VariableValue> changes) =>
        WriteStrip(screen, margin, [new Frame("", start, [.. Changed(changes).Select(change => change.Place)])], start.Max(Line.WidthOf));

    /// <summary>Draws the board after each step that changes it, side by side.</summary>
    /// <param name="trace">A run from the state in which the board was found.</param>
    public void WriteRun(Screen screen, Line margin, Trace trace, bool showsStart, int stepsBefore, IEnumerable<int> shown)
    {
        int cellWidth = Frames().SelectMany(frame => frame.Cells).Concat(start).Distinct().Max(Line.WidthOf);
        int frameWidth = Math.Max((columns.Length * (ColumnWidth(cellWidth) + 1)) - 1, Title(stepsBefore + trace.Steps.Count).Length) + Gap.Length;
        int room = Math.Min(screen.Width, WidestStrip) - margin.Width - LabelWidth();
        foreach (Frame[] strip in Frames().Chunk(Math.Max(1, room / frameWidth)))
        {
            screen.WriteLine(margin);
            WriteStrip(screen, margin, strip, cellWidth);
        }

        IEnumerable<Frame> Frames()
        {
            string[] cells = [.. start];
            if (showsStart)
            {
                yield return new Frame("start", start, []);
            }

            int next = 0;
            foreach (int index in shown)
            {
                foreach ((int place, string symbol) in Changed(index > next ? Traces.StateAfter(trace, index) : []))
                {
                    cells[place] = symbol;
                }

                List<(int Place, string Symbol)> changes = [.. Changed(trace.Steps[index].Changes)];
                changes.ForEach(change => cells[change.Place] = change.Symbol);
                next = index + 1;
                if (changes.Count > 0)
                {
                    yield return new Frame(Title(stepsBefore + index + 1), [.. cells], [.. changes.Select(change => change.Place)]);
                }
            }
        }
    }

    private static string Title(int step) => string.Create(CultureInfo.InvariantCulture, $"step {step}");

    private static string Symbol(string value) => value switch { "false" or "empty" or "none" => ".", "true" => "#", _ => value };

    private static Cell? CellOf(VariableValue value) =>
        value.Variable is [.., ']'] text && text.LastIndexOf('[') is > 0 and int open && text[(open + 1)..^1].Split(',') is [var row, var column]
            ? new Cell(text[..open], row.Trim(), column.Trim(), value)
            : null;

    private IEnumerable<(int Place, string Symbol)> Changed(IEnumerable<VariableValue> changes) =>
        changes.Where(change => places.ContainsKey(change.Variable)).Select(change => (places[change.Variable], Symbol(change.Value)));

    private int ColumnWidth(int cellWidth) => Math.Max(cellWidth, columns.Max(Line.WidthOf));

    private int LabelWidth() => rows.Append(name).Max(Line.WidthOf) + 2;

    private void WriteStrip(Screen screen, Line margin, Frame[] frames, int cellWidth)
    {
        int width = ColumnWidth(cellWidth), frameWidth = Math.Max((columns.Length * (width + 1)) - 1, frames.Max(frame => Line.WidthOf(frame.Title)));
        if (frames[0].Title.Length > 0)
        {
            WriteRow("", frame => new Line(frame.Title, Palette.Faint));
        }

        WriteRow(name, _ => Cells(column => new Line(columns[column], Palette.Faint)));
        foreach ((int row, string label) in rows.Index())
        {
            int first = row * columns.Length;
            WriteRow(label,
                frame => Cells(column => new Line(frame.Cells[first + column], frame.Changed.Contains(first + column) ? Palette.Doubtful : default(Style?))));
        }

        Line Cells(Func<int, Line> cell) =>
            Enumerable.Range(0, columns.Length).Aggregate(new Line(), (line, column) => line.PadTo(column * (width + 1)).Add(cell(column)));

        void WriteRow(string label, Func<Frame, Line> part)
        {
            int left = margin.Width + LabelWidth();
            Line line = new Line().Add(margin).PadTo(left - 2 - Line.WidthOf(label)).Add(label, Palette.Faint);
            foreach ((int index, Frame frame) in frames.Index())
            {
                line.PadTo(left + (index * (frameWidth + Gap.Length))).Add(part(frame));
            }

            screen.WriteLine(line);
        }
    }

    private sealed record Cell(string Array, string Row, string Column, VariableValue Value);

    private sealed record Frame(string Title, string[] Cells, HashSet<int> Changed);
}
