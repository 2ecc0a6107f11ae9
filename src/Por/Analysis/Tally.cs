namespace ExplicitCheck.Por;

/// <summary>A condition that only counts how many of some others hold, such as that a majority has voted or that a set is full.</summary>
/// <param name="Negations">Of the terms, in their order.</param>
/// <param name="HoldsAt">Its value for each count.</param>
internal sealed record Tally(Condition[] Terms, Condition[] Negations, bool[] HoldsAt)
{
    /// <summary>A search looks at each term in each state.</summary>
    public const int MostTerms = 64;

    private static readonly Bounds Domains = new();

    /// <summary>Null if the condition has another shape.</summary>
    public static Tally? Of(Expression condition, Func<Expression, Condition> conditionOf)
    {
        if (condition is not Binary { IsComparison: true } || SumIn(condition) is not Sum sum || Domains.MayFault(condition))
        {
            return null;
        }

        Expression[] terms = [.. sum.Operands.Where(term => term is not Constant)];
        if (terms.Length is < 2 or > MostTerms || !Array.TrueForAll(terms, term => Domains.Estimate(term).Values == new Interval(0, 1)))
        {
            return null;
        }

        long given = sum.Operands.OfType<Constant>().Sum(term => term.Value);
        terms = Array.ConvertAll(terms, AsCondition);
        return new Tally(
            Array.ConvertAll(terms, term => conditionOf(term)),
            Array.ConvertAll(terms, term => conditionOf(Expressions.Not(term))),
            [.. Enumerable.Range(0, terms.Length + 1).Select(count => Interpreter.Holds(With(condition, given + count), []))]);

        static Expression With(Expression part, long total) => part is Sum ? new Constant(total) : part.MapChildren(operand => With(operand, total));
    }

    /// <summary>How many terms must turn, all to true or all to false, for the condition to hold; null if no number will do.</summary>
    public int? Distance(int count, bool up)
    {
        for (int distance = 1; (up ? count + distance : count - distance) is int other && other >= 0 && other < HoldsAt.Length; distance++)
        {
            if (HoldsAt[other])
            {
                return distance;
            }
        }

        return null;
    }

    private static Sum? SumIn(Expression expression) => expression switch
    {
        Binary { Left: Constant } binary => SumIn(binary.Right),
        Binary { Right: Constant } binary => SumIn(binary.Left),
        _ => expression as Sum,
    };

    private static Expression AsCondition(Expression term) => term switch
    {
        Conditional { Then: Constant { Value: 1 }, Else: Constant { Value: 0 } } choice => choice.Condition,
        Read or Not or All or Any or Binary { IsComparison: true } => term,
        _ => Expressions.Binary(BinaryOperator.Equal, term, Expressions.True),
    };
}
