using System.Text;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace ExplicitCheck.Cli;

/// <summary>One line of styled text. All that is shown passes through here, so none of it is ever markup or a control code.</summary>
internal sealed class Line
{
    private readonly List<Piece> pieces = [];

    public Line()
    {
    }

    public Line(string text, Style? style = null) => Add(text, style);

    public IReadOnlyList<Piece> Pieces => pieces;

    /// <summary>The terminal cells that it takes.</summary>
    public int Width { get; private set; }

    /// <summary>The terminal cells that a text takes once it is made safe.</summary>
    public static int WidthOf(string text) => new Line(text).Width;

    /// <summary>Adds text that is kept on one row where it fits on one.</summary>
    public Line Add(string text, Style? style = null)
    {
        string safe = SafeText.Of(text);
        return Add(new Piece(safe, style, Ascii.IsValid(safe) ? safe.Length : new Segment(safe).CellCount()));
    }

    /// <summary>Adds text that may be broken at any space.</summary>
    public Line AddWords(string text, Style? style = null)
    {
        for (int start = 0, end; start < text.Length; start = end)
        {
            end = text.IndexOf(' ', start) is >= 0 and int space ? space + 1 : text.Length;
            Add(text[start..end], style);
        }

        return this;
    }

    public Line Add(Line other)
    {
        pieces.AddRange(other.pieces);
        Width += other.Width;
        return this;
    }

    public Line PadTo(int width) => width > Width ? Add(new string(' ', width - Width)) : this;

    /// <summary>Rows of at most this width, broken between pieces. A piece that is wider has a row of its own.</summary>
    public List<Line> Wrap(int width)
    {
        List<Line> rows = [new Line()];
        foreach (Piece piece in pieces)
        {
            if (rows[^1].Width > 0 && piece.Width > width - rows[^1].Width)
            {
                rows.Add(new Line());
            }

            rows[^1].Add(piece);
        }

        return rows;
    }

    private Line Add(Piece piece)
    {
        pieces.Add(piece);
        Width += piece.Width;
        return this;
    }

    /// <summary>Safe text in one style.</summary>
    internal sealed record Piece(string Text, Style? Style, int Width);
}
