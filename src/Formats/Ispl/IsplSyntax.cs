namespace ExplicitCheck.Formats.Ispl;

/// <param name="Agents">The environment comes first, if the file has one.</param>
internal sealed record IsplSyntax(
    bool IsSingleAssignment,
    IReadOnlyList<AgentSyntax> Agents,
    IReadOnlyList<PropositionSyntax> Propositions,
    TermSyntax Initial,
    IReadOnlyList<GroupSyntax> Groups,
    IReadOnlyList<FormulaSyntax> Fairness,
    IReadOnlyList<SpecSyntax> Specs);

internal sealed record AgentSyntax(Lexeme Name)
{
    public const string Environment = "Environment";

    public bool IsEnvironment => Name.Text == Environment;

    public IReadOnlyList<Lexeme> Lobsvars { get; init; } = [];

    public IReadOnlyList<VariableSyntax> Obsvars { get; init; } = [];

    public IReadOnlyList<VariableSyntax> Variables { get; init; } = [];

    public TermSyntax? RedStates { get; init; }

    public IReadOnlyList<Lexeme> Actions { get; init; } = [];

    public IReadOnlyList<ProtocolLine> Protocol { get; init; } = [];

    public IReadOnlyList<EvolutionLine> Evolution { get; init; } = [];
}

/// <param name="Values">The values of an enumeration; none for another type.</param>
/// <param name="Range">Null unless it is an integer.</param>
internal sealed record VariableSyntax(Lexeme Name, IReadOnlyList<Lexeme> Values, Interval? Range);

/// <param name="Condition">Null for <c>Other</c>.</param>
internal sealed record ProtocolLine(TermSyntax? Condition, IReadOnlyList<Lexeme> Actions);

internal sealed record EvolutionLine(IReadOnlyList<AssignmentSyntax> Assignments, TermSyntax Condition);

internal sealed record AssignmentSyntax(NameTerm Target, TermSyntax Value);

internal sealed record PropositionSyntax(Lexeme Name, TermSyntax Condition);

internal sealed record GroupSyntax(Lexeme Name, IReadOnlyList<Lexeme> Members);

internal sealed record TruthTerm(Lexeme Head) : TermSyntax(Head);

/// <summary>The word <c>Action</c>.</summary>
internal sealed record ActionTerm(Lexeme Head, Lexeme? Owner) : TermSyntax(Head);

/// <summary>Arithmetic or bit operators of one level, which group to the left.</summary>
internal sealed record ChainTerm(TermSyntax First, IReadOnlyList<(Lexeme Operator, TermSyntax Operand)> Rest) : TermSyntax(Rest[0].Operator);

internal enum Logic
{
    Ctl,
    Ltl,
    CtlStar,
}

internal sealed record SpecSyntax(Logic Logic, FormulaSyntax Formula, string Text, SourcePosition Position);

/// <summary>The head is an operator, a proposition, or the colour <c>RedStates</c> or <c>GreenStates</c>.</summary>
internal sealed record FormulaSyntax(Lexeme Head, IReadOnlyList<FormulaSyntax> Operands)
{
    /// <summary>The agent or group of a colour, a knowledge operator, <c>O</c> or a coalition.</summary>
    public Lexeme? Subject { get; init; }

    /// <summary>As written; null if that is long.</summary>
    public string? Text { get; init; }

    public bool IsPathOperator => Subject is null && Head.Kind == LexemeKind.Symbol && Head.Text is "X" or "F" or "G" or "U";

    public bool IsConnective => Head.Kind == LexemeKind.Symbol && Head.Text is "!" or "and" or "or" or "->";
}
