using Spectre.Console;

namespace ExplicitCheck.Cli;

/// <summary>Errors and warnings as compilers print them, with the source line and a caret.</summary>
internal static class DiagnosticText
{
    /// <summary>Generated files may be one line of megabytes; only so many characters around the caret are shown.</summary>
    private const int LongestExcerpt = 120;

    private const int ShortestExcerpt = 20;
    private const string Tab = "    ";
    private const string Cut = "...";

    public static void Write(Screen screen, IEnumerable<Diagnostic> diagnostics)
    {
        foreach (Diagnostic diagnostic in diagnostics)
        {
            Write(screen, $"{diagnostic.File}:{diagnostic.Line}:{diagnostic.Column}", diagnostic.Severity, diagnostic.Message);
            if (!string.IsNullOrWhiteSpace(diagnostic.LineText))
            {
                WriteExcerpt(screen, diagnostic);
            }
        }
    }

    /// <summary>The first line is never wrapped, since editors match it.</summary>
    public static void Write(Screen screen, string place, Severity severity, string message)
    {
        string[] lines = message.Split('\n');
        screen.WriteLine(new Line($"{place}: ", Palette.Strong).Add($"{Names.Of(severity)}: ", StyleOf(severity)).Add(lines[0]));
        foreach (string line in lines.AsSpan(1))
        {
            screen.WriteLine($"  {line}");
        }
    }

    private static Style StyleOf(Severity severity) => severity == Severity.Error ? Palette.Bad : Palette.Doubtful;

    private static void WriteExcerpt(Screen screen, Diagnostic diagnostic)
    {
        string text = diagnostic.LineText;
        string number = $" {diagnostic.Line,4}";
        int room = Math.Clamp(screen.Width - number.Length - " | ".Length - (2 * Cut.Length), ShortestExcerpt, LongestExcerpt);
        int caret = Math.Clamp(diagnostic.Column - 1, 0, text.Length);
        int start = Boundary(text, Math.Max(0, Math.Min(caret - (room / 2), text.Length - room)));
        int end = Math.Max(caret, Boundary(text, Math.Min(text.Length, start + room)));

        string before = (start > 0 ? Cut : "") + text[start..caret].Replace("\t", Tab);
        string after = text[caret..end].Replace("\t", Tab) + (end < text.Length ? Cut : "");
        screen.WriteLine(new Line($"{number} | ", Palette.Faint).Add(before + after));
        screen.WriteLine(new Line().PadTo(number.Length).Add(" | ", Palette.Faint)
            .Add(new string(' ', Line.WidthOf(before))).Add("^", StyleOf(diagnostic.Severity)));
    }

    /// <summary>Steps back from the middle of a surrogate pair.</summary>
    private static int Boundary(string text, int index) => index > 0 && index < text.Length && char.IsLowSurrogate(text[index]) ? index - 1 : index;
}
