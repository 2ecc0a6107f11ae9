namespace ExplicitCheck.Explicit;

/// <summary>A condition whose truth a <see cref="TrackedState"/> keeps up to date. Unless it is of a derived kind, its owner sets it.</summary>
internal class Flag
{
    public List<Junction> Outputs { get; } = [];

    /// <summary>How many more of its inputs must become true.</summary>
    public int Missing { get; set; } = 1;

    public bool Holds => Missing <= 0;
}

internal sealed class Junction(bool isAll, Flag[] inputs) : Flag
{
    public bool IsAll => isAll;

    public Flag[] Inputs => inputs;

    /// <summary>The event that it guards, or -1.</summary>
    public int Event { get; init; } = -1;

    /// <summary>The distance that was last worked out, and when.</summary>
    public (long Time, long Distance) Measured { get; set; }
}

/// <summary>Compares a linear form with zero.</summary>
internal sealed class Threshold(LinearForm form, BinaryOperator comparison) : Flag
{
    private readonly long low = comparison switch { BinaryOperator.Less or BinaryOperator.LessOrEqual => long.MinValue, BinaryOperator.Greater => 1, _ => 0 };
    private readonly long high =
        comparison switch { BinaryOperator.Greater or BinaryOperator.GreaterOrEqual => long.MaxValue, BinaryOperator.Less => -1, _ => 0 };
    private readonly bool isOutside = comparison == BinaryOperator.NotEqual;

    public LinearForm Form => form;

    public long Value { get; set; }

    /// <summary>While it is false, what must be added to the value.</summary>
    public long Gap => isOutside ? 1 : Value < low ? low - Value : high - Value;

    public bool IsMetEitherWay => isOutside;

    public bool Accepts(long value) => (value >= low && value <= high) != isOutside;
}

/// <summary>Any other condition, which the interpreter evaluates whenever something that it reads has changed.</summary>
internal sealed class Interpreted(Expression condition) : Flag
{
    public Expression Condition => condition;

    public int Size { get; } = CodeSize.Of(condition);
}
