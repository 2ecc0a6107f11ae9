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

internal enum PastKind
{
    Fired,
    Previously,
    Since,
    Once,
    Historically,
}

/// <summary>
/// A condition on the run so far. It stands only in specs, and <see cref="Monitoring"/> replaces it before any search. Its operands are
/// evaluated in every reachable state, so it does not fault itself.
/// </summary>
/// <param name="Operands">For <see cref="PastKind.Fired"/>, a condition on the choices of the step.</param>
/// <param name="Events">For <see cref="PastKind.Fired"/>, by their indices, in order.</param>
internal sealed record Past(PastKind Kind, ValueList<Expression> Operands, ValueList<int> Events) : Expression
{
    private readonly HashSet<int> events = [.. Events];

    /// <summary>How the user wrote it.</summary>
    public string? Text { get; init; }

    public override IReadOnlyList<Expression> Children => Operands;

    public Expression IsFiredBy(int @event) => events.Contains(@event) ? Operands[0] : new Constant(0);

    public bool Equals(Past? other) => (Kind, Operands, Events) == (other?.Kind, other?.Operands, other?.Events);

    public override int GetHashCode() => HashCode.Combine(Kind, Operands, Events);
}
