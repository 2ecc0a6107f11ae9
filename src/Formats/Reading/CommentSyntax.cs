using System.Text.RegularExpressions;

namespace ExplicitCheck.Formats;

/// <summary>How a format writes comments. They are found without its reader, so also in a file that it refuses.</summary>
/// <param name="Opening">What starts the usual kind, for messages.</param>
/// <param name="Pattern">Matches each comment with its content as the group <c>text</c>, and each literal in which no comment starts.</param>
internal sealed record CommentSyntax(string Opening, string Pattern)
{
    /// <summary>Starts a comment that is a test.</summary>
    public const string Expect = "expect:";

    public static CommentSyntax Iis { get; } = new("//", """`[^`\n]*`|"[^"\n]*"|//+(?<text>.*)|/\*(?<text>(?s:.*?))(\*/|\z)""");

    public static CommentSyntax Slashes { get; } = new("//", "//+(?<text>.*)");

    public static CommentSyntax Dashes { get; } = new("--", "--+(?<text>.*)");

    public static CommentSyntax Hash { get; } = new("#", "#+(?<text>.*)");

    public static CommentSyntax Xml { get; } = new("<!--", @"(?s)<!\[CDATA\[.*?(]]>|\z)|<\?.*?(\?>|\z)|<!--(?<text>.*?)(-->|\z)");

    /// <summary>The comments of any format that have a line to themselves.</summary>
    public static CommentSyntax Any { get; } = new("", @"(?m)^[ \t]*(//+|--+|#+|/\*|<!--)(?<text>.*?)(\*/.*|-->.*)?$");

    /// <summary>Each line of each comment, without the blanks and the margin of stars around it.</summary>
    public IEnumerable<(int Offset, string Text)> Lines(string text)
    {
        foreach (Group comment in Regex.Matches(text, Pattern).Select(match => match.Groups["text"]).Where(group => group.Success))
        {
            int start = comment.Index;
            foreach (string line in comment.Value.Split('\n'))
            {
                string content = line.TrimStart(' ', '\t', '*');
                yield return (start + line.Length - content.Length, content.TrimEnd());
                start += line.Length + 1;
            }
        }
    }
}
