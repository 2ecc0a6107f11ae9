namespace ExplicitCheck.Formats.Stv;

/// <param name="Formula">The last formula; null if there is none, or if it is malformed.</param>
/// <param name="FormulaError">Why the last formula is malformed. The rest of the file is still of use.</param>
internal sealed record StvSyntax(IReadOnlyList<AgentSyntax> Agents, FormulaSyntax? Formula, Diagnostic? FormulaError);

internal sealed record AgentSyntax(Lexeme Name, Lexeme Start, IReadOnlyList<Lexeme> Persistent, IReadOnlyList<Update> Initial, IReadOnlyList<RuleSyntax> Rules);

/// <param name="Quorum">How many agents must be ready; 0 for a private rule.</param>
internal sealed record RuleSyntax(int Quorum, Lexeme Action, Lexeme? LocalName, Lexeme Source, Term? Guard, Lexeme Target, IReadOnlyList<Update> Updates);

internal sealed record Update(Lexeme Name, Term Value);

internal sealed record FormulaSyntax(IReadOnlyList<Lexeme> Coalition, bool IsAlways, Term Condition, string Text, SourcePosition Position);

/// <summary>A number or a condition.</summary>
internal abstract record Term(Lexeme Head);

internal sealed record NumberTerm(Lexeme Head, int Value) : Term(Head);

internal sealed record NameTerm(Lexeme Head) : Term(Head);

/// <summary>The head is the operator: <c>!</c> with one operand, <c>&amp;&amp;</c> and <c>||</c> with several, the others with two.</summary>
internal sealed record OperatorTerm(Lexeme Head, IReadOnlyList<Term> Operands) : Term(Head);

/// <summary>The head is the agent.</summary>
internal sealed record KnowsTerm(Lexeme Head, Term Operand) : Term(Head);

/// <summary>Bounds the Hartley entropy of the operands' truth values, given what the agent in the head sees.</summary>
internal sealed record EntropyTerm(Lexeme Head, bool IsUpperBound, int Bits, IReadOnlyList<Term> Operands) : Term(Head);
