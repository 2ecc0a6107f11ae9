using System.Text;

namespace ExplicitCheck.Formats;

/// <summary>Keeps users' text from steering a terminal, or from breaking a line of a file.</summary>
internal static class SafeText
{
    /// <summary>The text on one line, with each control character spelt out as an escape.</summary>
    public static string Of(string text)
    {
        StringBuilder? safe = null;
        for (int i = 0; i < text.Length; i++)
        {
            char letter = text[i];
            if (!IsControl(letter))
            {
                safe?.Append(letter);
                continue;
            }

            safe ??= new StringBuilder().Append(text, 0, i);
            safe.Append(letter is '\t' or '\n' or '\r' ? " " : $"\\u{(int)letter:x4}");
        }

        return safe?.ToString() ?? text;
    }

    /// <summary>A formula without the line breaks and indentation that it had in its file.</summary>
    public static string OneLine(string text) =>
        string.Join(' ', text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

    /// <summary>Includes the line separators and the marks that reorder text.</summary>
    private static bool IsControl(char letter) =>
        char.IsControl(letter) || letter is '\u061c' or '\u200e' or '\u200f' or (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
