namespace ExplicitCheck.Formats.Ispl;

internal static class IsplLexer
{
    private static readonly Lexicon Lexicon = new(
        Comment: "--",
        Symbols: "CTL* -> <> != <= >= .. = ; ( ) . , : { } < > ! ~ + - * / & | ^".Split(' '),
        Reserved:
        [
            "Semantics", "MultiAssignment", "SingleAssignment", "MA", "SA", "Agent", "Environment", "Obsvars", "Lobsvars", "Vars", "RedStates", "GreenStates",
            "Actions", "Action", "Protocol", "Other", "Evolution", "Evaluation", "InitStates", "Groups", "Fairness", "Formulae", "end", "boolean", "true",
            "false", "if", "and", "or", "LTL", "AG", "EG", "AX", "EX", "AF", "EF", "A", "E", "X", "F", "G", "U", "K", "GK", "GCK", "DK", "O",
        ]);

    /// <summary>A character that starts no word becomes a symbol, so that the parser reports it, and in the order of the file.</summary>
    public static IEnumerable<Lexeme> Split(SourceText source) => Lexicon.Split(source)
        .Select(lexeme => lexeme.Kind == LexemeKind.Stray ? lexeme with { Kind = LexemeKind.Symbol, Text = Standard(lexeme.Text) } : lexeme);

    /// <summary>ISPL's spelling of a sign as papers print it.</summary>
    private static string Standard(string word) =>
        Iis.Spellings.Standard(word) switch { "&&" => "and", "||" => "or", null or "<->" or "<<" or ">>" => word, var standard => standard };
}
