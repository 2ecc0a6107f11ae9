namespace ExplicitCheck.Models;

/// <summary>
/// A number computed from a state; conditions are 0 or 1. Readers check types, so none are kept here.
/// Expressions compare by structure, whatever their position. Make them with <see cref="Expressions"/>, which folds constants.
/// </summary>
internal abstract record Expression
{
    /// <summary>Where a fault in this operation is reported.</summary>
    public SourcePosition Position { get; init; }

    /// <summary>The direct operands, in the order of evaluation.</summary>
    public virtual IReadOnlyList<Expression> Children => [];

    public virtual bool Equals(Expression? other) => other is not null && EqualityContract == other.EqualityContract;

    public override int GetHashCode() => EqualityContract.GetHashCode();

    public sealed override string ToString() => ExpressionText.Of(this);
}

internal sealed record Constant(long Value) : Expression;

internal sealed record Read(Variable Variable) : Expression;

/// <summary>A cell picked at run time. Each index is evaluated and checked in turn; one outside its dimension is a fault.</summary>
internal sealed record Element(VariableArray Array, ValueList<Expression> Indices) : Expression
{
    public override IReadOnlyList<Expression> Children => Indices;
}

/// <summary>The value picked for one of the event's choices.</summary>
internal sealed record Chosen(Choice Choice) : Expression;

internal sealed record Not(Expression Operand) : Expression
{
    public override IReadOnlyList<Expression> Children => [Operand];
}

/// <summary>A conjunction, evaluated left to right until an operand is false.</summary>
internal sealed record All(ValueList<Expression> Operands) : Expression
{
    public override IReadOnlyList<Expression> Children => Operands;
}

/// <summary>A disjunction, evaluated left to right until an operand is true.</summary>
internal sealed record Any(ValueList<Expression> Operands) : Expression
{
    public override IReadOnlyList<Expression> Children => Operands;
}

/// <summary>Adds from the left. It is flat so that a long sum is not a deep tree.</summary>
internal sealed record Sum(ValueList<Expression> Operands) : Expression
{
    public override IReadOnlyList<Expression> Children => Operands;
}

internal enum BinaryOperator
{
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

internal sealed record Binary(BinaryOperator Operator, Expression Left, Expression Right) : Expression
{
    public bool IsComparison => Operator >= BinaryOperator.Equal;

    public override IReadOnlyList<Expression> Children => [Left, Right];
}

internal sealed record Conditional(Expression Condition, Expression Then, Expression Else) : Expression
{
    public override IReadOnlyList<Expression> Children => [Condition, Then, Else];
}

/// <summary>Code known to be a model fault if it is ever evaluated, such as a constant index outside its array.</summary>
internal sealed record Faulty(string Cause) : Expression;
