namespace ExplicitCheck.Formats.Stv;

/// <param name="Formula">The last formula; null if there is none, or if it is malformed.</param>
/// <param name="FormulaError">Why the last formula is malformed. The rest of the file is still of use.</param>
internal sealed record StvSyntax(IReadOnlyList<AgentSyntax> Agents, FormulaSyntax? Formula, Diagnostic? FormulaError);

internal sealed record AgentSyntax(Lexeme Name, Lexeme Start, IReadOnlyList<Lexeme> Persistent, IReadOnlyList<Update> Initial, IReadOnlyList<RuleSyntax> Rules);

/// <param name="Quorum">How many agents must be ready; 0 for a private rule.</param>
internal sealed record RuleSyntax(int Quorum, Lexeme Action, Lexeme? LocalName, Lexeme Source, TermSyntax? Guard, Lexeme Target, IReadOnlyList<Update> Updates);

internal sealed record Update(Lexeme Name, TermSyntax Value);

internal sealed record FormulaSyntax(IReadOnlyList<Lexeme> Coalition, bool IsAlways, TermSyntax Condition, string Text, SourcePosition Position);

/// <summary>The head is the agent.</summary>
internal sealed record KnowsTerm(Lexeme Head, TermSyntax Operand) : TermSyntax(Head);

/// <summary>Bounds the Hartley entropy of the operands' truth values, given what the agent in the head sees.</summary>
internal sealed record EntropyTerm(Lexeme Head, bool IsUpperBound, int Bits, IReadOnlyList<TermSyntax> Operands) : TermSyntax(Head);
