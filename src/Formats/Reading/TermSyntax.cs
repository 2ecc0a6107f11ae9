namespace ExplicitCheck.Formats;

/// <summary>A value or a condition of ISPL, STV or InPUMA.</summary>
/// <param name="Head">Where a mistake in it is reported.</param>
internal abstract record TermSyntax(Lexeme Head);

internal sealed record NumberTerm(Lexeme Head, int Value) : TermSyntax(Head);

/// <summary>A variable, a value of an enumeration, or an action.</summary>
/// <param name="Owner">The agent that stands before it, with a dot.</param>
internal sealed record NameTerm(Lexeme Head, Lexeme? Owner = null) : TermSyntax(Head);

/// <summary>The head is the operator: a negation with one operand, a conjunction or a disjunction with several, the others with two.</summary>
internal sealed record OperatorTerm(Lexeme Head, IReadOnlyList<TermSyntax> Operands) : TermSyntax(Head)
{
    /// <summary>Null for a connective, and for a sum.</summary>
    public BinaryOperator? Operator => Head.Text switch
    {
        "-" => BinaryOperator.Subtract,
        "*" => BinaryOperator.Multiply,
        "/" => BinaryOperator.Divide,
        "%" => BinaryOperator.Remainder,
        "==" or "=" => BinaryOperator.Equal,
        "!=" or "<>" => BinaryOperator.NotEqual,
        "<" => BinaryOperator.Less,
        "<=" => BinaryOperator.LessOrEqual,
        ">" => BinaryOperator.Greater,
        ">=" => BinaryOperator.GreaterOrEqual,
        _ => null,
    };
}
