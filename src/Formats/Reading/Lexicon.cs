namespace ExplicitCheck.Formats;

/// <summary>The words and marks of a language, by which a text is split into lexemes.</summary>
/// <param name="Comment">What starts a comment that runs to the end of its line.</param>
/// <param name="Symbols">Tried in this order, and before a word.</param>
/// <param name="InNumbers">What a number may hold beside digits.</param>
/// <param name="StartingNames">What a name may start with beside a letter.</param>
internal sealed record Lexicon(string Comment, string[] Symbols, HashSet<string> Reserved, string InNumbers = "", string StartingNames = "")
{
    /// <summary>The lexemes one by one, and then the end.</summary>
    public IEnumerable<Lexeme> Split(SourceText source)
    {
        string text = source.Text;
        for (int at = 0; at < text.Length;)
        {
            if (char.IsWhiteSpace(text[at]))
            {
                at++;
            }
            else if (text.AsSpan(at).StartsWith(Comment))
            {
                at = text.IndexOf('\n', at) is int end and >= 0 ? end : text.Length;
            }
            else
            {
                var (kind, word) = Match(text.AsSpan(at));
                yield return new(kind, word, source.At(at));
                at += word.Length;
            }
        }

        yield return new(LexemeKind.End, "", source.At(text.Length));
    }

    private static string Leading(ReadOnlySpan<char> rest, Func<char, bool> belongs)
    {
        int length = 1;
        while (length < rest.Length && belongs(rest[length]))
        {
            length++;
        }

        return rest[..length].ToString();
    }

    private (LexemeKind Kind, string Word) Match(ReadOnlySpan<char> rest)
    {
        foreach (string symbol in Symbols)
        {
            if (symbol[0] == rest[0] && rest.StartsWith(symbol))
            {
                return (LexemeKind.Symbol, symbol);
            }
        }

        if (char.IsAsciiLetter(rest[0]) || StartingNames.Contains(rest[0]))
        {
            string word = Leading(rest, next => char.IsAsciiLetterOrDigit(next) || next == '_');
            return (Reserved.Contains(word) ? LexemeKind.Symbol : LexemeKind.Name, word);
        }

        return char.IsAsciiDigit(rest[0])
            ? (LexemeKind.Number, Leading(rest, next => char.IsAsciiDigit(next) || InNumbers.Contains(next)))
            : (LexemeKind.Stray, rest[..(char.IsHighSurrogate(rest[0]) ? Math.Min(2, rest.Length) : 1)].ToString());
    }
}
