namespace ExplicitCheck.Formats.Puma;

internal static class PumaLexer
{
    private static readonly string[] Keywords = ["Init", "Goals", "Goal", "Rules", "Rule", "reference", "pick", "struct", "boolean", "int", "true", "false"];

    private static readonly string[] Symbols = ["==", "&&", "||", "..", "{", "}", "(", ")", "[", "]", ";", ",", ".", "=", "!", "+", "-"];

    /// <summary>What someone who knows C or Java would try.</summary>
    private static readonly string[] MissingOperators = ["!=", "<=", ">=", "<", ">", "*", "/", "%"];

    public static List<Lexeme> Split(SourceText source)
    {
        List<Lexeme> lexemes = [];
        for (int at = SkipBlanks(source.Text, 0); at < source.Text.Length; at = SkipBlanks(source.Text, lexemes[^1].End))
        {
            lexemes.Add(Next(source.Text, source.At(at)));
            InputLimits.Require(lexemes.Count, InputLimits.Tokens, "tokens", source.At(at));
        }

        lexemes.Add(new(LexemeKind.End, "", source.At(source.Text.Length)));
        return lexemes;
    }

    /// <summary>The first offset from there that is in no white space and no comment.</summary>
    public static int SkipBlanks(string text, int at)
    {
        while (at < text.Length && (char.IsWhiteSpace(text[at]) || text.AsSpan(at).StartsWith("//")))
        {
            at = text[at] != '/' ? at + 1 : text.IndexOf('\n', at) is int end and >= 0 ? end : text.Length;
        }

        return at;
    }

    private static Lexeme Next(string text, SourcePosition position)
    {
        int start = position.Offset, end = start;
        bool isNumber = char.IsAsciiDigit(text[start]);
        while (end < text.Length && (char.IsAsciiDigit(text[end]) || (!isNumber && (char.IsAsciiLetter(text[end]) || text[end] == '_'))))
        {
            end++;
        }

        if (end > start)
        {
            string word = text[start..end];
            return new(isNumber ? LexemeKind.Number : Keywords.Contains(word) ? LexemeKind.Symbol : LexemeKind.Name, word, position);
        }

        if (Array.Find(MissingOperators, StandsHere) is string missing)
        {
            throw new InputException(position.Error($"InPUMA has no '{missing}'; its operators are !, +, -, ==, && and ||"));
        }

        return Array.Find(Symbols, StandsHere) is string symbol
            ? new(LexemeKind.Symbol, symbol, position)
            : throw new InputException(
                position.Error($"unexpected character {(text[start] is > ' ' and <= '~' ? $"'{text[start]}'" : $"U+{(int)text[start]:X4}")}"));

        bool StandsHere(string candidate) => text.AsSpan(start).StartsWith(candidate);
    }
}
