namespace ExplicitCheck.Cli;

/// <summary>A table without borders. No cell is wrapped or cut, so a count is never misread and each row can be searched for.</summary>
internal sealed class Columns
{
    private const string Gap = "  ";

    private readonly List<bool> alignsRight = [];
    private readonly List<List<Line>> cells = [];

    /// <summary>Adds a column of words, with a cell for each row.</summary>
    public Columns Left<T>(string heading, IEnumerable<T> rows, Func<T, Line> cell) => Add(heading, rows.Select(cell), right: false);

    /// <summary>Adds a column of numbers, with a cell for each row.</summary>
    public Columns Right<T>(string heading, IEnumerable<T> rows, Func<T, string> cell) =>
        Add(heading, rows.Select(row => new Line(cell(row))), right: true);

    public void Write(Screen screen, string margin = "")
    {
        int[] widths = [.. cells.Select(column => column.Max(cell => cell.Width))];
        for (int row = 0; row < cells[0].Count; row++)
        {
            var line = new Line(margin);
            for (int column = 0; column < cells.Count; column++)
            {
                Line cell = cells[column][row];
                int end = line.Width + widths[column];
                line.PadTo(alignsRight[column] ? end - cell.Width : 0).Add(cell).PadTo(end).Add(Gap);
            }

            screen.WriteLine(line);
        }
    }

    private Columns Add(string heading, IEnumerable<Line> column, bool right)
    {
        cells.Add([new Line(heading, Palette.Faint), .. column]);
        alignsRight.Add(right);
        return this;
    }
}
