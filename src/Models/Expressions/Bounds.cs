namespace ExplicitCheck.Models;

/// <summary>What interval arithmetic can tell about an expression.</summary>
/// <param name="Values">Holds every value that it has where it does not fault.</param>
/// <param name="MayFault">False only if it is sure not to fault.</param>
internal readonly record struct Estimate(Interval Values, bool MayFault)
{
    public bool IsTrue => Values.Low > 0;

    public bool IsFalse => Values is { Low: 0, High: 0 };
}

/// <summary>An interval for each variable, and a safe estimate of any expression over the states inside them. Immutable.</summary>
internal sealed class Bounds
{
    private static readonly Interval Either = new(0, 1);
    private static readonly Interval Anything = new(long.MinValue, long.MaxValue);

    private readonly Func<Variable, Interval>? start;
    private readonly Narrowing? narrowed;

    /// <param name="start">The interval of each variable; by default its whole domain.</param>
    public Bounds(Func<Variable, Interval>? start = null) => this.start = start;

    private Bounds(Func<Variable, Interval>? start, Narrowing narrowed) => (this.start, this.narrowed) = (start, narrowed);

    public Interval this[Variable variable] =>
        Narrowing.Find(narrowed, variable) is Narrowing found
            ? found.Interval
            : start?.Invoke(variable) ?? new Interval(variable.Domain.Low, variable.Domain.High);

    public Bounds With(Variable variable, Interval interval) =>
        new(start, Narrowing.Set(narrowed, variable, interval, variable.Index));

    public bool MayFault(Expression expression) => Estimate(expression).MayFault;

    /// <summary>Bounds that hold every state in these in which the condition has the given value.</summary>
    public Bounds Assume(Expression condition, bool value = true) => condition switch
    {
        Read read => Narrow(read.Variable, value ? BinaryOperator.NotEqual : BinaryOperator.Equal, default),
        Not not => Assume(not.Operand, !value),
        All when value => condition.Children.Aggregate(this, (bounds, operand) => bounds.Assume(operand)),
        Any when !value => condition.Children.Aggregate(this, (bounds, operand) => bounds.Assume(operand, false)),
        Binary { IsComparison: true } binary => AssumeComparison(value ? binary.Operator : Arithmetic.Negated(binary.Operator), binary.Left, binary.Right),
        _ => this,
    };

    public Estimate Estimate(Expression expression)
    {
        // Narrowing along && and ?: costs far more than the plain pass, and matters only for ruling out a fault.
        Estimate plain = Estimate(expression, narrow: false);
        return plain.MayFault ? Estimate(expression, narrow: true) : plain;
    }

    private Estimate Estimate(Expression expression, bool narrow)
    {
        switch (expression)
        {
            case Constant constant:
                return new(new(constant.Value, constant.Value), false);
            case Read read:
                return new(this[read.Variable], false);
            case Chosen chosen:
                return new(new(chosen.Choice.Domain.Low, chosen.Choice.Domain.High), false);
            case Element element:
                return EstimateElement(element, narrow);
            case Not not:
                Estimate operand = Estimate(not.Operand, narrow);
                return operand with { Values = Truth(operand.IsFalse, operand.IsTrue) };
            case All or Any:
                return EstimateJunction(expression.Children, expression is All, narrow);
            case Sum sum:
                Estimate total = default;
                foreach (Expression term in sum.Operands)
                {
                    Estimate next = Estimate(term, narrow);
                    total = Clamp((Int128)total.Values.Low + next.Values.Low, (Int128)total.Values.High + next.Values.High, total.MayFault || next.MayFault);
                }

                return total;
            case Binary binary:
                Estimate left = Estimate(binary.Left, narrow), right = Estimate(binary.Right, narrow);
                Estimate result = Apply(binary.Operator, left.Values, right.Values);
                return result with { MayFault = result.MayFault || left.MayFault || right.MayFault };
            case Conditional choice:
                return EstimateConditional(choice, narrow);
            case Faulty or Past:
                return new(Either, expression is Faulty);
            default:
                throw InternalErrorException.Unhandled(expression);
        }
    }

    private Estimate EstimateElement(Element element, bool narrow)
    {
        bool mayFault = false, isOneCell = true;
        long offset = 0;
        for (int i = 0; i < element.Indices.Count; i++)
        {
            Estimate index = Estimate(element.Indices[i], narrow);
            Interval dimension = element.Array.Dimensions[i];
            mayFault |= index.MayFault || !dimension.Contains(index.Values);
            isOneCell &= index.Values.IsSingle && dimension.Contains(index.Values);
            offset = isOneCell ? (offset * dimension.Size) + (index.Values.Low - dimension.Low) : 0;
        }

        Domain domain = element.Array.Domain;
        return new(isOneCell ? this[element.Array.Cells[(int)offset]] : new(domain.Low, domain.High), mayFault);
    }

    private Estimate EstimateJunction(IReadOnlyList<Expression> operands, bool isConjunction, bool narrow)
    {
        Bounds bounds = this;
        bool mayFault = false, isNeutral = true;
        foreach (Expression operand in operands)
        {
            Estimate next = bounds.Estimate(operand, narrow);
            mayFault |= next.MayFault;
            if (isConjunction ? next.IsFalse : next.IsTrue)
            {
                return new(Truth(!isConjunction, isConjunction), mayFault);
            }

            isNeutral &= next.Values.IsSingle;
            bounds = narrow ? bounds.Assume(operand, isConjunction) : bounds;
        }

        return new(isNeutral ? Truth(isConjunction, !isConjunction) : Either, mayFault);
    }

    private Estimate EstimateConditional(Conditional choice, bool narrow)
    {
        Estimate condition = Estimate(choice.Condition, narrow);
        Estimate? then = condition.IsFalse ? null : (narrow ? Assume(choice.Condition) : this).Estimate(choice.Then, narrow);
        Estimate? otherwise = condition.IsTrue ? null : (narrow ? Assume(choice.Condition, false) : this).Estimate(choice.Else, narrow);
        Estimate first = (then ?? otherwise)!.Value, second = otherwise ?? first;
        return new(first.Values.Hull(second.Values), condition.MayFault || first.MayFault || second.MayFault);
    }

    private static Estimate Apply(BinaryOperator @operator, Interval a, Interval b)
    {
        if (a.IsSingle && b.IsSingle)
        {
            bool isDefined = Arithmetic.TryApply(@operator, a.Low, b.Low, out long value);
            return new(isDefined ? new(value, value) : Anything, !isDefined);
        }

        return @operator switch
        {
            BinaryOperator.Subtract => Clamp((Int128)a.Low - b.High, (Int128)a.High - b.Low, false),
            BinaryOperator.Multiply => Corners(a, b, (x, y) => x * y),
            BinaryOperator.Divide when b.Contains(0) => Clamp(-a.Magnitude, a.Magnitude, true),
            BinaryOperator.Divide => Corners(a, b, (x, y) => x / y),
            BinaryOperator.Remainder => Remainder(a, b),
            BinaryOperator.Equal => new(Truth(false, a.Intersect(b).IsEmpty), false),
            BinaryOperator.NotEqual => new(Truth(a.Intersect(b).IsEmpty, false), false),
            BinaryOperator.Less => new(Truth(a.High < b.Low, a.Low >= b.High), false),
            BinaryOperator.LessOrEqual => new(Truth(a.High <= b.Low, a.Low > b.High), false),
            BinaryOperator.Greater or BinaryOperator.GreaterOrEqual => Apply(Arithmetic.Mirrored(@operator), b, a),
            _ => throw InternalErrorException.Unhandled(@operator),
        };
    }

    private static Estimate Remainder(Interval a, Interval b)
    {
        Int128 most = Int128.Max(b.Magnitude - 1, 0);
        return Clamp(Int128.Clamp(a.Low, -most, 0), Int128.Clamp(a.High, 0, most), b.Contains(0));
    }

    private static Estimate Corners(Interval a, Interval b, Func<Int128, Int128, Int128> apply)
    {
        Int128 p = apply(a.Low, b.Low), q = apply(a.Low, b.High), r = apply(a.High, b.Low), s = apply(a.High, b.High);
        return Clamp(Int128.Min(Int128.Min(p, q), Int128.Min(r, s)), Int128.Max(Int128.Max(p, q), Int128.Max(r, s)), false);
    }

    private static Estimate Clamp(Int128 low, Int128 high, bool mayFault) =>
        new(new(long.CreateSaturating(low), long.CreateSaturating(high)), mayFault || low < long.MinValue || high > long.MaxValue);

    private static Interval Truth(bool isTrue, bool isFalse) => isTrue ? new(1, 1) : isFalse ? new(0, 0) : Either;

    private Bounds AssumeComparison(BinaryOperator comparison, Expression left, Expression right)
    {
        Bounds bounds = left is Read a ? Narrow(a.Variable, comparison, Estimate(right, narrow: false).Values) : this;
        return right is Read b ? bounds.Narrow(b.Variable, Arithmetic.Mirrored(comparison), Estimate(left, narrow: false).Values) : bounds;
    }

    private Bounds Narrow(Variable variable, BinaryOperator comparison, Interval other)
    {
        Interval old = this[variable];
        Interval narrower = old.Intersect(comparison switch
        {
            BinaryOperator.Equal => other,
            BinaryOperator.NotEqual when other.IsSingle && other.Low == old.Low && !old.IsSingle => old with { Low = old.Low + 1 },
            BinaryOperator.NotEqual when other.IsSingle && other.Low == old.High && !old.IsSingle => old with { High = old.High - 1 },
            BinaryOperator.Less when other.High > long.MinValue => old with { High = other.High - 1 },
            BinaryOperator.LessOrEqual => old with { High = other.High },
            BinaryOperator.Greater when other.Low < long.MaxValue => old with { Low = other.Low + 1 },
            BinaryOperator.GreaterOrEqual => old with { Low = other.Low },
            _ => old,
        });

        // If no state is left, any bounds hold them all.
        return narrower.IsEmpty || narrower == old ? this : With(variable, narrower);
    }

    /// <summary>A persistent tree that branches on the bits of a variable's index. An immutable dictionary would have to be compiled at each start.</summary>
    private sealed record Narrowing(Variable Variable, Interval Interval, Narrowing? Even, Narrowing? Odd)
    {
        public static Narrowing? Find(Narrowing? node, Variable variable)
        {
            for (int path = variable.Index; node is not null && node.Variable != variable; path >>= 1)
            {
                node = (path & 1) == 0 ? node.Even : node.Odd;
            }

            return node;
        }

        public static Narrowing Set(Narrowing? node, Variable variable, Interval interval, int path) =>
            node is null || node.Variable == variable ? new(variable, interval, node?.Even, node?.Odd)
            : (path & 1) == 0 ? node with { Even = Set(node.Even, variable, interval, path >> 1) }
            : node with { Odd = Set(node.Odd, variable, interval, path >> 1) };
    }
}
