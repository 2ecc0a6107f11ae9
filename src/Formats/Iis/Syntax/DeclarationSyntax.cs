namespace ExplicitCheck.Formats.Iis;

/// <summary>A file, without the declarations and statements that did not parse.</summary>
/// <param name="SkippedNames">The names in what did not parse: it may have declared them, so they are not reported as unknown.</param>
/// <param name="IsDamaged">Whether an error leaves it unclear which declarations belong to which agent.</param>
internal sealed record FileSyntax(SourceText Source, IReadOnlyList<DeclarationSyntax> Declarations, IReadOnlySet<string> SkippedNames, bool IsDamaged);

internal abstract record DeclarationSyntax
{
    public TextSpan Span { get; init; }
}

internal abstract record NamedSyntax(Token Name) : DeclarationSyntax;

internal sealed record ImportSyntax(Token Path) : DeclarationSyntax;

/// <param name="Dimensions">Those of a table.</param>
internal sealed record ConstantSyntax(Token Name, IReadOnlyList<ExpressionSyntax> Dimensions, ExpressionSyntax Value) : NamedSyntax(Name);

internal sealed record TypeSyntax(Token Name, ExpressionSyntax Type) : NamedSyntax(Name);

internal sealed record VariableSyntax(Token Name, IReadOnlyList<ExpressionSyntax> Dimensions, ExpressionSyntax Type, ExpressionSyntax? Initial)
    : NamedSyntax(Name);

internal sealed record ChannelSyntax(Token Name, IReadOnlyList<ExpressionSyntax> Dimensions, ExpressionSyntax Type, ExpressionSyntax Capacity)
    : NamedSyntax(Name)
{
    public bool IsUnordered { get; init; }

    public bool IsLossy { get; init; }
}

/// <summary>What is expanded at each use, with arguments put for its parameters.</summary>
internal abstract record MacroSyntax(Token Name, IReadOnlyList<Token> Parameters) : NamedSyntax(Name);

internal sealed record DefinitionSyntax(Token Name, IReadOnlyList<Token> Parameters, ExpressionSyntax Body) : MacroSyntax(Name, Parameters);

internal sealed record BlockSyntax(Token Name, IReadOnlyList<Token> Parameters, IReadOnlyList<StatementSyntax> Body) : MacroSyntax(Name, Parameters);

internal sealed record SpecSyntax(Token Name, ExpressionSyntax Formula) : NamedSyntax(Name);

/// <summary>An agent; or a world or an attitude, which have variables and moves as an agent does.</summary>
internal sealed record AgentSyntax(Token Keyword, Token Name, IReadOnlyList<ExpressionSyntax> Binders, IReadOnlyList<DeclarationSyntax> Members)
    : NamedSyntax(Name)
{
    public bool IsAgent => Keyword.Text == "agent";

    public bool IsWorld => Keyword.Text == "world";
}

/// <summary>Worlds that share one body. The parser hands them on one by one.</summary>
internal sealed record WorldsSyntax(IReadOnlyList<AgentSyntax> Worlds) : DeclarationSyntax;

internal sealed record LabelSyntax(Token Name, ExpressionSyntax Condition) : NamedSyntax(Name);

internal sealed record SeesSyntax(IReadOnlyList<ExpressionSyntax> Binders, IReadOnlyList<ExpressionSyntax> Worlds, ExpressionSyntax? Guard) : DeclarationSyntax;

internal sealed record ActualSyntax(ExpressionSyntax World) : DeclarationSyntax;

/// <param name="Indices">Each a binder or a constant expression.</param>
internal sealed record ActionSyntax(
    Token Name, bool IsSync, IReadOnlyList<ExpressionSyntax> Indices, ExpressionSyntax? Guard, IReadOnlyList<StatementSyntax> Body)
    : NamedSyntax(Name);

internal sealed record ObservesSyntax(IReadOnlyList<ExpressionSyntax> Places) : DeclarationSyntax;

/// <summary><c>init</c>, <c>final</c>, or <c>fairness</c> with a condition.</summary>
internal sealed record ConditionSyntax(Token Keyword, ExpressionSyntax Condition) : DeclarationSyntax;

internal sealed record FairGroupsSyntax(bool IsStrong, IReadOnlyList<ExpressionSyntax> Subjects) : DeclarationSyntax;

internal sealed record SymmetrySyntax(Token Label, IReadOnlyList<ExpressionSyntax> Binders, IReadOnlyList<MappingSyntax> Mappings) : DeclarationSyntax;

internal sealed record SymmetricTypesSyntax(IReadOnlyList<Token> Types) : DeclarationSyntax;

internal sealed record OrderSyntax(IReadOnlyList<ExpressionSyntax> Binders, IReadOnlyList<ExpressionSyntax> Places) : DeclarationSyntax;

internal sealed record MappingSyntax(ExpressionSyntax From, ExpressionSyntax To);

internal abstract record StatementSyntax
{
    public TextSpan Span { get; init; }
}

/// <param name="Operator"><c>=</c>, <c>+=</c> or <c>-=</c>.</param>
internal sealed record AssignSyntax(ExpressionSyntax Place, Token Operator, ExpressionSyntax Value) : StatementSyntax;

internal sealed record LetSyntax(Token Name, ExpressionSyntax Value) : StatementSyntax;

internal sealed record AssertSyntax(ExpressionSyntax Condition) : StatementSyntax;

internal sealed record ChooseSyntax(IReadOnlyList<ExpressionSyntax> Binders, ExpressionSyntax? Condition) : StatementSyntax;

/// <summary>The use of a named block.</summary>
internal sealed record ExpandSyntax(CallSyntax Call) : StatementSyntax;

internal sealed record IfSyntax(ExpressionSyntax Condition, IReadOnlyList<StatementSyntax> Then, IReadOnlyList<StatementSyntax> Else) : StatementSyntax;

internal sealed record ForSyntax(IReadOnlyList<ExpressionSyntax> Binders, IReadOnlyList<StatementSyntax> Body) : StatementSyntax;

/// <param name="Message">What is sent, or the only message that is received; null to receive any.</param>
internal sealed record TransferSyntax(bool IsSend, ExpressionSyntax? Message, ExpressionSyntax Channel) : StatementSyntax
{
    /// <summary>The name that a received message gets.</summary>
    public Token? Name { get; init; }

    /// <summary>What must hold of the named message.</summary>
    public ExpressionSyntax? Condition { get; init; }
}
