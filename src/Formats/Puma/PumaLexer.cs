namespace ExplicitCheck.Formats.Puma;

internal static class PumaLexer
{
    /// <summary>What someone who knows C or Java would try.</summary>
    private static readonly string[] MissingOperators = ["!=", "<=", ">=", "<", ">", "*", "/", "%"];

    public static Lexicon Lexicon { get; } = new(
        Comment: "//",
        Symbols: [.. MissingOperators, "==", "&&", "||", "..", "{", "}", "(", ")", "[", "]", ";", ",", ".", "=", "!", "+", "-"],
        Reserved: ["Init", "Goals", "Goal", "Rules", "Rule", "reference", "pick", "struct", "boolean", "int", "true", "false"],
        StartingNames: "_");

    public static List<Lexeme> Split(SourceText source) => [.. Lexicon.Split(source).Select((lexeme, before) => lexeme switch
    {
        { Kind: LexemeKind.Stray } => throw lexeme.Refusal($"unexpected character {lexeme.FirstCharacter}"),
        _ when MissingOperators.Contains(lexeme.Text) => throw lexeme.Refusal($"InPUMA has no {lexeme}; its operators are !, +, -, ==, && and ||"),
        { Kind: not LexemeKind.End } when before == InputLimits.Tokens => throw new InputException(InputLimits.Exceeded(before, "tokens", lexeme.Position)),
        _ => lexeme,
    })];
}
