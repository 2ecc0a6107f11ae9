namespace ExplicitCheck.Formats.Ispl;

internal static class IsplLexer
{
    private static readonly HashSet<string> Reserved =
    [
        "Semantics", "MultiAssignment", "SingleAssignment", "MA", "SA", "Agent", "Environment", "Obsvars", "Lobsvars", "Vars", "RedStates", "GreenStates",
        "Actions", "Action", "Protocol", "Other", "Evolution", "Evaluation", "InitStates", "Groups", "Fairness", "Formulae", "end", "boolean", "true", "false",
        "if", "and", "or", "LTL", "CTL*", "AG", "EG", "AX", "EX", "AF", "EF", "A", "E", "X", "F", "G", "U", "K", "GK", "GCK", "DK", "O",
    ];

    private static readonly string[] Symbols =
        ["->", "<>", "!=", "<=", ">=", "..", "=", ";", "(", ")", ".", ",", ":", "{", "}", "<", ">", "!", "~", "+", "-", "*", "/", "&", "|", "^"];

    /// <summary>A character that starts no word becomes a symbol, so that the parser reports it, and in the order of the file.</summary>
    public static IEnumerable<Lexeme> Split(SourceText source)
    {
        string text = source.Text;
        for (int at = 0; at < text.Length;)
        {
            if (char.IsWhiteSpace(text[at]))
            {
                at++;
            }
            else if (text.AsSpan(at).StartsWith("--"))
            {
                at = text.IndexOf('\n', at) is int end and >= 0 ? end : text.Length;
            }
            else
            {
                var (kind, word) = Match(text.AsSpan(at));
                yield return new(kind, Standard(word), source.At(at)) { End = at + word.Length };
                at += word.Length;
            }
        }

        yield return new(LexemeKind.End, "", source.At(text.Length));
    }

    /// <summary>ISPL's spelling of a sign as papers print it.</summary>
    private static string Standard(string word) =>
        Iis.Spellings.Standard(word) switch { "&&" => "and", "||" => "or", null or "<->" or "<<" or ">>" => word, var standard => standard };

    private static (LexemeKind Kind, string Word) Match(ReadOnlySpan<char> rest)
    {
        int length = 1;
        if (char.IsAsciiDigit(rest[0]))
        {
            length = rest.IndexOfAnyExceptInRange('0', '9');
            return (LexemeKind.Number, (length < 0 ? rest : rest[..length]).ToString());
        }

        if (char.IsAsciiLetter(rest[0]))
        {
            while (length < rest.Length && (char.IsAsciiLetterOrDigit(rest[length]) || rest[length] == '_'))
            {
                length++;
            }

            string word = rest.StartsWith("CTL*") ? "CTL*" : rest[..length].ToString();
            return (Reserved.Contains(word) ? LexemeKind.Symbol : LexemeKind.Name, word);
        }

        foreach (string symbol in Symbols)
        {
            if (rest.StartsWith(symbol))
            {
                return (LexemeKind.Symbol, symbol);
            }
        }

        return (LexemeKind.Symbol, rest[..(char.IsHighSurrogate(rest[0]) ? Math.Min(2, rest.Length) : 1)].ToString());
    }
}
