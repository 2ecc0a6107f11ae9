namespace ExplicitCheck.Formats.Stv;

internal static class StvLexer
{
    private static readonly string[] Sections = ["LOCAL:", "PERSISTENT:", "INITIAL:", "FORMULA:"];

    private static readonly string[] Symbols =
        ["⟨⟨", "⟩⟩", "&REST", "&K_", "&H_", "&P", "&&", "||", ":=", "->", "==", "!=", "<=", ">=", "<<", ">>",
            "<", ">", "[", "]", "(", ")", ":", ",", "!", "+", "-", "*", "/", "%"];

    public static List<Lexeme> Split(SourceText source, List<Diagnostic> warnings)
    {
        string text = source.Text;
        List<Lexeme> lexemes = [];
        HashSet<char> skipped = [];
        for (int at = 0; at < text.Length;)
        {
            if (text[at] == '#')
            {
                at = text.IndexOf('\n', at) is int end and >= 0 ? end : text.Length;
            }
            else if (text[at] == ';' || char.IsWhiteSpace(text[at]))
            {
                at++;
            }
            else if (Match(text.AsSpan(at)) is var (kind, word))
            {
                lexemes.Add(new(kind, Iis.Spellings.Standard(word) ?? word, source.At(at)));
                at += word.Length;
            }
            else if (Standard(text[at]) is string[] standard)
            {
                // Of two lexemes for one sign, the first has all its width.
                at++;
                lexemes.AddRange(standard.Select((symbol, i) => new Lexeme(LexemeKind.Symbol, symbol, source.At(at - 1 + i)) { End = at }));
            }
            else if (text[at] > '~')
            {
                // Skipping it, as STV does, could change a name or drop an operator; so the parser refuses it.
                lexemes.Add(new(LexemeKind.Symbol, text.Substring(at, 1), source.At(at)));
                at++;
            }
            else
            {
                if (skipped.Count < InputLimits.Errors && skipped.Add(text[at]))
                {
                    string shown = text[at] is > ' ' and <= '~' ? $"'{text[at]}'" : $"U+{(int)text[at]:X4}";
                    warnings.Add(source.At(at).Warning($"the character {shown} means nothing here, and is skipped as STV skips it"));
                }

                at++;
            }
        }

        lexemes.Add(new(LexemeKind.End, "", source.At(text.Length)));
        return lexemes;
    }

    /// <summary>STV's spelling of a sign as papers print it.</summary>
    private static string[]? Standard(char sign) => Iis.Spellings.Standard($"{sign}") switch
    {
        "G" => ["[", "]"],
        "F" => ["<", ">"],
        null or "X" or "<->" or "true" or "false" => null,
        var standard => [standard],
    };

    private static (LexemeKind Kind, string Word)? Match(ReadOnlySpan<char> rest)
    {
        if (char.IsAsciiDigit(rest[0]))
        {
            return (LexemeKind.Number, Leading(rest, next => char.IsAsciiDigit(next) || next == '.'));
        }

        bool isWord = char.IsAsciiLetter(rest[0]);
        foreach (string symbol in isWord ? Sections : Symbols)
        {
            if (rest.StartsWith(symbol))
            {
                return (LexemeKind.Symbol, symbol);
            }
        }

        if (!isWord)
        {
            return null;
        }

        string word = Leading(rest, next => char.IsAsciiLetterOrDigit(next) || next == '_');
        return (word is "Agent" or "shared" or "init" ? LexemeKind.Symbol : LexemeKind.Name, word);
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
}
