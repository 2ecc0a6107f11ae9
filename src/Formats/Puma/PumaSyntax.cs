namespace ExplicitCheck.Formats.Puma;

internal sealed record PuzzleSyntax(List<InitSyntax> Init, List<GoalSyntax> Goals, List<PickSyntax> Picks, List<RuleSyntax> Rules);

internal abstract record InitSyntax;

/// <param name="Type"><c>boolean</c>, <c>int</c> or the name of a struct.</param>
/// <param name="Sizes">One for each dimension.</param>
internal sealed record DeclarationSyntax(Lexeme Type, int Bits, List<int> Sizes, Lexeme Name) : InitSyntax;

internal sealed record StructSyntax(Lexeme Name, List<DeclarationSyntax> Fields) : InitSyntax;

internal sealed record AssignmentSyntax(PlaceSyntax Target, TermSyntax Value, bool Fills) : InitSyntax;

internal sealed record GoalSyntax(TermSyntax Condition, string Text);

/// <param name="Mentions">The names that it uses.</param>
/// <param name="PicksBefore">So many of the file's picks are in scope.</param>
internal sealed record RuleSyntax(Lexeme Head, TermSyntax Guard, List<AssignmentSyntax> Body, HashSet<string> Mentions, int PicksBefore);

/// <param name="Items">Single values, and ranges with both ends included.</param>
internal sealed record PickSyntax(Lexeme Name, List<(TermSyntax Low, TermSyntax? High)> Items, HashSet<string> Mentions);

internal sealed record LiteralSyntax(Lexeme Head, long Value) : TermSyntax(Head);

/// <param name="Selectors">Each is an index, or else the name of a field.</param>
internal sealed record PlaceSyntax(Lexeme Head, List<(Lexeme Mark, TermSyntax? Index)> Selectors) : TermSyntax(Head);

internal sealed record AllEqualsSyntax(PlaceSyntax Place, TermSyntax Value) : TermSyntax(Place.Head);

internal sealed record NotSyntax(Lexeme Head, TermSyntax Operand) : TermSyntax(Head);

/// <summary>Operators of one precedence. It is flat, so that a long sum is not a deep tree.</summary>
internal sealed record ChainSyntax(TermSyntax First, List<(Lexeme Operator, TermSyntax Operand)> Rest) : TermSyntax(First.Head);
