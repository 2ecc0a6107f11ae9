namespace ExplicitCheck.Models;

/// <summary>The text of one input, and the way from an offset in it to a line and column.</summary>
internal sealed class SourceText(string name, string text)
{
    private int[]? lineStarts;

    public string Name { get; } = name;

    /// <summary>Lines end in a single line feed.</summary>
    public string Text { get; } = text;

    public SourcePosition At(int offset) => new(this, offset);

    /// <summary>The place at a line and column, both counted from 1; the nearest one if the text has none there.</summary>
    public SourcePosition At(int line, int column)
    {
        int[] starts = lineStarts ??= FindLineStarts();
        return At(Math.Clamp(starts[Math.Clamp(line, 1, starts.Length) - 1] + column - 1, 0, Text.Length));
    }

    /// <summary>The line and column, both counted from 1, and the text of that line.</summary>
    public (int Line, int Column, string LineText) Locate(int offset)
    {
        int[] starts = lineStarts ??= FindLineStarts();
        int found = Array.BinarySearch(starts, offset);
        int line = found >= 0 ? found : ~found - 1;
        int end = line + 1 < starts.Length ? starts[line + 1] - 1 : Text.Length;
        return (line + 1, offset - starts[line] + 1, Text[starts[line]..end]);
    }

    private int[] FindLineStarts()
    {
        List<int> starts = [0];
        for (int at = Text.IndexOf('\n'); at >= 0; at = Text.IndexOf('\n', at + 1))
        {
            starts.Add(at + 1);
        }

        return [.. starts];
    }
}

/// <summary>A place in an input. The default value is "nowhere", for what no file spells out.</summary>
internal readonly record struct SourcePosition(SourceText? Source, int Offset)
{
    public Diagnostic Error(string message) => Describe(Severity.Error, message);

    public Diagnostic Warning(string message) => Describe(Severity.Warning, message);

    private Diagnostic Describe(Severity severity, string message)
    {
        var (line, column, lineText) = Source?.Locate(Offset) ?? (1, 1, "");
        return new Diagnostic(severity, Source?.Name ?? "model", line, column, message, lineText);
    }
}
