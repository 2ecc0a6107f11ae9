namespace ExplicitCheck.Formats.Ispl;

/// <summary>
/// A number in ISPL, where division does not truncate. It is kept as two integers, so it is exact and never faults.
/// The denominator is never negative. It is 0 only for an infinite number: MCMAS has 1/0 above every integer, and 0/0 at 0.
/// </summary>
internal sealed record Fraction(Expression Numerator, Expression Denominator)
{
    private static readonly Expression Zero = new Constant(0);
    private static readonly Expression One = new Constant(1);

    public Fraction(Expression whole)
        : this(whole, One)
    {
    }

    public bool IsWhole => Denominator == One;

    /// <summary>Whether the value is an integer, so that it can be assigned.</summary>
    public Expression IsInteger => IsWhole
        ? Expressions.True
        : Expressions.All(Test(BinaryOperator.Greater, Denominator),
            Test(BinaryOperator.Equal, Expressions.Binary(BinaryOperator.Remainder, Numerator, Divisor)));

    /// <summary>The value, where it is an integer.</summary>
    public Expression Quotient => IsWhole ? Numerator : Expressions.Binary(BinaryOperator.Divide, Numerator, Divisor);

    private Expression Divisor => Expressions.Conditional(Test(BinaryOperator.Greater, Denominator), Denominator, One);

    public Expression Compare(BinaryOperator comparison, Fraction other) => Expressions.Binary(comparison, ScaledBy(other), other.ScaledBy(this));

    public Fraction Apply(Lexeme @operator, Fraction other)
    {
        Fraction result = @operator.Text switch
        {
            "+" => new(Expressions.Sum([ScaledBy(other), other.ScaledBy(this)]), Times(Denominator, other.Denominator)),
            "-" => new(Expressions.Binary(BinaryOperator.Subtract, ScaledBy(other), other.ScaledBy(this)), Times(Denominator, other.Denominator)),
            "*" => new(Times(Numerator, other.Numerator), Times(Denominator, other.Denominator)),
            _ => new(Times(Numerator, other.Denominator), Times(Denominator, other.Numerator)),
        };
        return result.IsWhole ? result : result.Checked(@operator).Normalized().Checked(@operator);
    }

    /// <summary>The test against 0, as a constant where the ranges of the variables settle it.</summary>
    private static Expression Test(BinaryOperator comparison, Expression value)
    {
        Expression test = Expressions.Binary(comparison, value, Zero);
        return new Bounds().Estimate(test).Values is { IsSingle: true } settled ? new Constant(settled.Low) : test;
    }

    private static Expression Times(Expression left, Expression right) =>
        left == One ? right : right == One ? left : Expressions.Binary(BinaryOperator.Multiply, left, right);

    private static Expression Negated(Expression value) => Expressions.Binary(BinaryOperator.Subtract, Zero, value);

    /// <summary>The numerator over the common denominator. Two infinite numbers have none, and differ only in sign.</summary>
    private Expression ScaledBy(Fraction other) => IsWhole || other.IsWhole
        ? Times(Numerator, other.Denominator)
        : Expressions.Conditional(
            Expressions.All(Test(BinaryOperator.Equal, Denominator), Test(BinaryOperator.Equal, other.Denominator)),
            Expressions.Conditional(Test(BinaryOperator.Less, Numerator), new Constant(-1), One),
            Times(Numerator, other.Denominator));

    private Fraction Normalized()
    {
        Expression isNegative = Test(BinaryOperator.Less, Denominator);
        Expression isUndefined = Expressions.All(Test(BinaryOperator.Equal, Denominator), Test(BinaryOperator.Equal, Numerator));
        return new(
            Expressions.Conditional(isNegative, Negated(Numerator), Numerator),
            Expressions.Conditional(isUndefined, One, Expressions.Conditional(isNegative, Negated(Denominator), Denominator)));
    }

    private Fraction Checked(Lexeme place) => new(TreeLimits.Checked(Numerator, place.Position), TreeLimits.Checked(Denominator, place.Position));
}
