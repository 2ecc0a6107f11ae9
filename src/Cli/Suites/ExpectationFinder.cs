using System.Text.RegularExpressions;

namespace ExplicitCheck.Cli;

/// <summary>Finds the expectations among a file's comments. A near miss is reported, since a test that never runs looks like a pass.</summary>
internal static partial class ExpectationFinder
{
    private const string Expect = CommentSyntax.Expect;

    public static IEnumerable<Expectation> In(SourceText source, CommentSyntax syntax, List<Diagnostic> warnings)
    {
        (int Offset, string Text)[] comments = [.. syntax.Lines(source.Text)];
        List<Expectation> found = [.. comments.Select(comment => Read(source.At(comment.Offset), comment.Text, warnings)).OfType<Expectation>()];

        // In XML, the comment of another format is plain text.
        if (syntax != CommentSyntax.Xml && source.Text.AsSpan().Count(Expect) > found.Count)
        {
            HashSet<int> commented = [.. comments.Select(comment => source.Locate(comment.Offset).Line)];
            found.AddRange(CommentSyntax.Any.Lines(source.Text)
                .Where(foreign => foreign.Text.StartsWith(Expect, StringComparison.Ordinal) && !IsCommented(foreign.Offset))
                .Select(foreign => Refused(source.At(foreign.Offset), foreign.Text, $"in this format a comment starts with '{syntax.Opening}'")));

            bool IsCommented(int offset) =>
                commented.Contains(source.Locate(offset).Line) && comments.Any(own => own.Offset <= offset && offset < own.Offset + own.Text.Length);
        }

        return found.OrderBy(line => line.Place.Offset);
    }

    private static Expectation? Read(SourcePosition place, string comment, List<Diagnostic> warnings)
    {
        if (comment.StartsWith(Expect, StringComparison.Ordinal))
        {
            return ParseFrom(Expect.Length);
        }

        // Prose may start with "Expected:" too, so a word that is only near counts if the rest is an expectation.
        if (Opening().Match(comment) is { Success: true } opening && opening.Groups["word"].Value is var word
            && ($"{word}{opening.Groups["colon"]}".Equals(Expect, StringComparison.OrdinalIgnoreCase)
                || (NearNames.Find($"{word}:", [Expect]) is not null || $"{word}:" == Expect) && ParseFrom(opening.Length).Error is null))
        {
            return Refused(place, comment, $"write '{Expect}' in place of '{opening.Value.TrimEnd()}'");
        }

        if (comment.IndexOf(Expect, StringComparison.Ordinal) is > 0 and int inside && ParseFrom(inside + Expect.Length).Error is null)
        {
            warnings.Add((place with { Offset = place.Offset + inside }).Warning($"this is not checked, since '{Expect}' does not start the comment"));
        }

        return null;

        Expectation ParseFrom(int index)
        {
            string text = comment[index..].TrimStart();
            return ExpectationParser.Parse(place with { Offset = place.Offset + comment.Length - text.Length }, text);
        }
    }

    private static Expectation Refused(SourcePosition place, string comment, string cause) => new(place, comment) { Error = place.Error(cause) };

    [GeneratedRegex(@"^(?<word>[A-Za-z]+)\s*(?<colon>:)?")]
    private static partial Regex Opening();
}
