namespace ExplicitCheck.Models;

/// <summary>No reduction is sound for the model or the spec. The message says why.</summary>
internal sealed class UnanalysableException(string reason) : Exception(reason);

/// <summary>Says exactly when an expression faults, by a condition that never faults itself.</summary>
internal static class FaultConditions
{
    private static readonly Bounds Domains = new();

    /// <exception cref="UnanalysableException">Its arithmetic may pass 64 bits, which no condition can express.</exception>
    public static Expression Of(Expression expression) => !Domains.MayFault(expression) ? Expressions.False : expression switch
    {
        Faulty => Expressions.True,
        Element element => OfIndices(element),
        All or Any => OfJunction(expression.Children, expression is All),
        Conditional choice => Expressions.Any(Of(choice.Condition), Expressions.Conditional(choice.Condition, Of(choice.Then), Of(choice.Else))),
        Not or Sum or Binary => Expressions.Any([.. expression.Children.Select(Of), OfOperator(expression)]),
        _ => throw InternalErrorException.Unhandled(expression),
    };

    /// <summary>True where the condition is, and false where it is false or faults.</summary>
    public static Expression Total(Expression condition) =>
        Of(condition) is var fault && fault == Expressions.False ? condition : Expressions.All(Expressions.Not(fault), condition);

    /// <summary>The value, and 0 where it faults.</summary>
    public static Expression Defined(Expression value) => Expressions.Conditional(Of(value), Expressions.False, value);

    public static Expression Outside(Expression value, Interval range) =>
        Domains.Estimate(value).Values is var values && range.Contains(values) ? Expressions.False : Expressions.Any(
            values.Low >= range.Low ? Expressions.False : Expressions.Binary(BinaryOperator.Less, value, new Constant(range.Low)),
            values.High <= range.High ? Expressions.False : Expressions.Binary(BinaryOperator.Greater, value, new Constant(range.High)));

    /// <summary>Conjuncts which say that a value fits a type, but for those that the bounds show true.</summary>
    public static IEnumerable<Expression> Inside(Expression value, Domain type, Bounds bounds)
    {
        Interval values = bounds.Estimate(value).Values;
        return Expressions.All(
            values.Low >= type.Low ? Expressions.True : Expressions.Binary(BinaryOperator.GreaterOrEqual, value, new Constant(type.Low)),
            values.High <= type.High ? Expressions.True : Expressions.Binary(BinaryOperator.LessOrEqual, value, new Constant(type.High))).Conjuncts();
    }

    private static Expression OfIndices(Element element) =>
        Expressions.Any(element.Indices.SelectMany(IEnumerable<Expression> (index, i) => [Of(index), Outside(index, element.Array.Dimensions[i])]));

    private static Expression OfJunction(IReadOnlyList<Expression> operands, bool isConjunction)
    {
        Expression later = Expressions.False;
        for (int i = operands.Count - 1; i >= 0; i--)
        {
            Expression goesOn = isConjunction ? operands[i] : Expressions.Not(operands[i]);
            later = Expressions.Any(Of(operands[i]), later == Expressions.False ? later : Expressions.All(goesOn, later));
        }

        return later;
    }

    private static Expression OfOperator(Expression expression)
    {
        Int128 most = expression switch
        {
            Sum or Binary { Operator: BinaryOperator.Subtract } => expression.Children.Aggregate(Int128.Zero, (total, term) => total + Magnitude(term)),
            Binary { Operator: BinaryOperator.Multiply } product => Magnitude(product.Left) * Magnitude(product.Right),
            Binary { Operator: BinaryOperator.Divide } quotient => Magnitude(quotient.Left),
            _ => 0,
        };
        if (most > long.MaxValue)
        {
            throw new UnanalysableException($"{expression} may not fit in 64 bits, and a reduction could hide that fault");
        }

        return expression is Binary { Operator: BinaryOperator.Divide or BinaryOperator.Remainder } division
            ? Expressions.Binary(BinaryOperator.Equal, division.Right, new Constant(0))
            : Expressions.False;
    }

    private static Int128 Magnitude(Expression expression) => Domains.Estimate(expression).Values.Magnitude;
}
