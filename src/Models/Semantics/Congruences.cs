namespace ExplicitCheck.Models;

/// <summary>Refutes conditions by remainders, where intervals cannot: no sum of even terms is odd. It follows its bounds as they change.</summary>
internal sealed class Congruences(Bounds bounds)
{
    private static readonly Congruence Anything = new(1, 0);

    /// <summary>What conjuncts such as <c>x % 2 == 0</c> say about single variables.</summary>
    private readonly Dictionary<Variable, Congruence> given = [];

    /// <summary>For a conjunction of the conditions. Null if they have no arithmetic of which it could make more than intervals do.</summary>
    public static Congruences? For(IReadOnlyList<Expression> conditions, Bounds bounds)
    {
        if (!conditions.SelectMany(Expressions.Descendants).Any(MayLeaveGaps))
        {
            return null;
        }

        // A later conjunct may be relied on only if no earlier one can fault.
        var congruences = new Congruences(bounds);
        foreach (Expression conjunct in conditions.TakeWhile(condition => !bounds.MayFault(condition)))
        {
            if (conjunct is Binary { Operator: BinaryOperator.Equal, Left: Binary { Operator: BinaryOperator.Remainder } left, Right: Constant rest }
                && left is { Left: Read read, Right: Constant modulus })
            {
                congruences.given[read.Variable] = Congruence.Of(modulus.Value, rest.Value);
            }
        }

        return congruences;
    }

    /// <summary>True only if a condition that cannot fault has that value in no state within the bounds that meets the other conjuncts.</summary>
    public bool Refutes(Expression condition, bool value = true) => condition switch
    {
        Not not => Refutes(not.Operand, !value),
        All or Any when condition is All == value => condition.Children.Any(operand => Refutes(operand, value)),
        All or Any => condition.Children.All(operand => Refutes(operand, value)),
        Binary { IsComparison: true } test => !MayHold(value ? test.Operator : Arithmetic.Negated(test.Operator), test.Left, test.Right),
        _ => bounds.Estimate(condition) is var estimate && (value ? estimate.IsFalse : estimate.IsTrue),
    };

    private static bool MayLeaveGaps(Expression part) => part is Conditional or Binary { Operator: BinaryOperator.Multiply or BinaryOperator.Remainder };

    private bool MayHold(BinaryOperator comparison, Expression left, Expression right)
    {
        Interval a = bounds.Estimate(left).Values, b = bounds.Estimate(right).Values;
        (Int128 modulus, Int128 rest) = Of(left).Plus(Of(right), -1);
        Int128 low = modulus == 0 ? rest : (Int128)a.Low - b.High, high = modulus == 0 ? rest : (Int128)a.High - b.Low;
        if (modulus != 0)
        {
            (low, high) = (low + Congruence.Of(modulus, rest - low).Rest, high - Congruence.Of(modulus, high - rest).Rest);
        }

        return Arithmetic.Compare(comparison, Int128.Sign(low), 0) || Arithmetic.Compare(comparison, Int128.Sign(high), 0)
            || (low < 0 && high > 0 && rest == 0 && comparison == BinaryOperator.Equal);
    }

    private Congruence Of(Expression expression) => expression switch
    {
        Constant constant => new(0, constant.Value),
        Read read => bounds[read.Variable] is { IsSingle: true } only ? new(0, only.Low) : given.GetValueOrDefault(read.Variable) ?? Anything,
        Sum sum => sum.Operands.Aggregate(new Congruence(0, 0), (total, term) => total.Plus(Of(term), 1)),
        Binary { Operator: BinaryOperator.Subtract } difference => Of(difference.Left).Plus(Of(difference.Right), -1),
        Binary { Operator: BinaryOperator.Multiply } product => Of(product.Left).Times(Of(product.Right)),
        Conditional choice when bounds.Estimate(choice.Condition) is var test =>
            test.IsTrue ? Of(choice.Then) : test.IsFalse ? Of(choice.Else) : Of(choice.Then).Or(Of(choice.Else)),
        _ when bounds.Estimate(expression).Values is { IsSingle: true } only => new(0, only.Low),

        // A remainder differs from its dividend by a multiple of the divisor.
        Binary { Operator: BinaryOperator.Remainder } remainder => Of(remainder.Left).Plus(Of(remainder.Right).Times(Anything), -1),
        _ => Anything,
    };

    /// <summary>The numbers that leave this rest; with a modulus of 0, the rest alone.</summary>
    private sealed record Congruence(Int128 Modulus, Int128 Rest)
    {
        /// <summary>Beyond 64 bits nothing is claimed, so that no product overflows.</summary>
        public static Congruence Of(Int128 modulus, Int128 rest) =>
            Int128.Abs(modulus == 0 ? rest : modulus) > long.MaxValue ? Anything
            : modulus == 0 ? new(0, rest)
            : new(Int128.Abs(modulus), ((rest % modulus) + Int128.Abs(modulus)) % modulus);

        public Congruence Plus(Congruence other, int sign) => Of(Divisor(Modulus, other.Modulus), Rest + (sign * other.Rest));

        public Congruence Times(Congruence other) =>
            Of(Divisor(Modulus * other.Modulus, Divisor(Modulus * other.Rest, Rest * other.Modulus)), Rest * other.Rest);

        public Congruence Or(Congruence other) => Of(Divisor(Divisor(Modulus, other.Modulus), Rest - other.Rest), Rest);

        private static Int128 Divisor(Int128 a, Int128 b) => b == 0 ? a : Divisor(b, a % b);
    }
}
