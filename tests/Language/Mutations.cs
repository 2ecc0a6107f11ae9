using System.Text.RegularExpressions;

namespace ExplicitCheck.Tests.Language;

/// <summary>Damages a text word by word, so that much of the result still gets past the lexer and the parser.</summary>
internal static partial class Mutations
{
    private static readonly string[] Oddities =
    [
        "0", "1", "-1", "2147483648", "9223372036854775807", "-9223372036854775808", "99999999999999999999", "1.5", "(", ")", "[", "]", "{", "}", "<", ">", "*",
        ",", ";", ":", ".", "..", "=", "!", "-", "/", "/*", "//", "--", "#", "%", "\"", "`", "&", "\n", "\0", "\uD800", "é", "٣", "😀", "“", "□",
    ];

    public static string Apply(string text, Random random)
    {
        List<string> words = [.. Word().Matches(text).Select(match => match.Value)];
        for (int edits = random.Next(4) == 0 ? 3 : 1; edits > 0 && words.Count > 0; edits--)
        {
            int at = random.Next(words.Count), other = random.Next(words.Count), length = Math.Min(random.Next(1, 12), words.Count - at);
            switch (random.Next(12))
            {
                case 0:
                    words.RemoveAt(at);
                    break;
                case 1:
                    words.RemoveRange(at, random.Next(8) == 0 ? words.Count - at : length);
                    break;
                case 2:
                    words.InsertRange(other, words[at..(at + length)]);
                    break;
                case 3:
                    (words[at], words[other]) = (words[other], words[at]);
                    break;
                case 4:
                    words.Insert(at, Oddities[random.Next(Oddities.Length)]);
                    break;
                case 5:
                    words[at] = Oddities[random.Next(Oddities.Length)];
                    break;
                case 6:
                    words[NextLike(words, at, "0")] = Oddities[random.Next(7)];
                    break;
                case 7:
                    words = WithLineMoved(words, random);
                    break;
                default:
                    words[at] = words[NextLike(words, other, words[at])];
                    break;
            }
        }

        return string.Concat(words);
    }

    /// <summary>The next name, number or sign, as the pattern is one.</summary>
    private static int NextLike(List<string> words, int start, string pattern) =>
        words.FindIndex(start, word =>
            char.IsLetter(word[0]) == char.IsLetter(pattern[0]) && char.IsDigit(word[0]) == char.IsDigit(pattern[0])) is int found and >= 0 ? found : start;

    private static List<string> WithLineMoved(List<string> words, Random random)
    {
        List<string> lines = [.. string.Concat(words).Split('\n')];
        lines.Insert(random.Next(lines.Count), lines[random.Next(lines.Count)]);
        lines.RemoveAt(random.Next(lines.Count));
        return [.. Word().Matches(string.Join('\n', lines)).Select(match => match.Value)];
    }

    [GeneratedRegex(@"(\w+|[-<>=!&|.]+|.)\s*", RegexOptions.Singleline)]
    private static partial Regex Word();
}
