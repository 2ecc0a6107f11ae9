namespace ExplicitCheck.Formats.Stv;

internal static class StvLexer
{
    private static readonly Lexicon Lexicon = new(
        Comment: "#",
        Symbols: "LOCAL: PERSISTENT: INITIAL: FORMULA: ⟨⟨ ⟩⟩ &REST &K_ &H_ &P && || := -> == != <= >= << >> < > [ ] ( ) : , ! + - * / %".Split(' '),
        Reserved: ["Agent", "shared", "init"],
        InNumbers: ".");

    public static IEnumerable<Lexeme> Split(SourceText source, List<Diagnostic> warnings)
    {
        HashSet<string> skipped = [];
        foreach (Lexeme lexeme in Lexicon.Split(source))
        {
            if (lexeme.Kind != LexemeKind.Stray)
            {
                yield return lexeme with { Text = Iis.Spellings.Standard(lexeme.Text) ?? lexeme.Text };
            }
            else if (lexeme.Text[0] > '~')
            {
                // Skipping an unknown sign, as STV does, could change a name or drop an operator; so the parser refuses it.
                // Of two lexemes for one sign, the first has all its width.
                foreach ((int i, string symbol) in (Standard(lexeme.Text) ?? [lexeme.Text[..1]]).Index())
                {
                    yield return lexeme with { Kind = LexemeKind.Symbol, Text = symbol, Position = source.At(lexeme.Position.Offset + i) };
                }
            }
            else if (lexeme.Text != ";" && skipped.Count < InputLimits.Errors && skipped.Add(lexeme.Text))
            {
                warnings.Add(lexeme.Position.Warning($"the character {lexeme.FirstCharacter} means nothing here, and is skipped as STV skips it"));
            }
        }
    }

    /// <summary>STV's spelling of a sign as papers print it.</summary>
    private static string[]? Standard(string sign) => Iis.Spellings.Standard(sign) switch
    {
        "G" => ["[", "]"],
        "F" => ["<", ">"],
        null or "X" or "<->" or "true" or "false" => null,
        var standard => [standard],
    };
}
