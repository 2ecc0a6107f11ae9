using System.Numerics;

namespace ExplicitCheck.Formats.Ispl;

/// <summary>
/// What a condition demands of single variables, actions and tests: for each, a mask that holds every value it can have where
/// the condition is true. It is a quick, safe way to see that two conditions exclude each other.
/// </summary>
internal sealed class Footprint
{
    private const long LargestDomain = 4096;

    private readonly Dictionary<Expression, BigInteger> masks = [];

    private Footprint()
    {
    }

    public int Size => masks.Count;

    public static Footprint Of(Expression condition) => Of(condition, isTrue: true);

    public bool Excludes(Footprint other)
    {
        foreach (var (subject, mask) in masks)
        {
            if (other.masks.TryGetValue(subject, out BigInteger otherMask) && (mask & otherMask).IsZero)
            {
                return true;
            }
        }

        return false;
    }

    private static Footprint Of(Expression condition, bool isTrue)
    {
        switch (condition)
        {
            case Not not:
                return Of(not.Operand, !isTrue);
            case All or Any:
                bool isConjunction = condition is All == isTrue;
                return condition.Children.Select(operand => Of(operand, isTrue)).Aggregate((whole, next) => isConjunction ? whole.And(next) : whole.Or(next));
            case Binary { IsComparison: true, Right: Constant constant } test when DomainOf(test.Left) is { Size: <= LargestDomain } domain:
                return Single(test.Left, Mask(domain, isTrue ? test.Operator : Arithmetic.Negated(test.Operator), constant.Value));
            case Binary { Operator: BinaryOperator.NotEqual or BinaryOperator.Greater or BinaryOperator.GreaterOrEqual }:
                return Of(Expressions.Not(condition), !isTrue);
            default:
                return Single(condition, isTrue ? 2 : 1);
        }
    }

    private static Domain? DomainOf(Expression subject) =>
        subject switch { Read read => read.Variable.Domain, Chosen chosen => chosen.Choice.Domain, _ => null };

    private static BigInteger Mask(Domain domain, BinaryOperator comparison, long value)
    {
        value = Math.Clamp(value, domain.Low - 1, domain.High + 1);
        BigInteger below = Lowest(value - domain.Low), upTo = Lowest(value - domain.Low + 1), all = Lowest(domain.Size);
        return comparison switch
        {
            BinaryOperator.Equal => upTo - below,
            BinaryOperator.NotEqual => all - upTo + below,
            BinaryOperator.Less => below,
            BinaryOperator.LessOrEqual => upTo,
            BinaryOperator.Greater => all - upTo,
            BinaryOperator.GreaterOrEqual => all - below,
            _ => throw InternalErrorException.Unhandled(comparison),
        };

        BigInteger Lowest(long count) => (BigInteger.One << (int)Math.Clamp(count, 0, domain.Size)) - 1;
    }

    private static Footprint Single(Expression subject, BigInteger mask) => new() { masks = { [subject] = mask } };

    private Footprint And(Footprint other)
    {
        foreach (var (subject, mask) in other.masks)
        {
            masks[subject] = masks.TryGetValue(subject, out BigInteger own) ? own & mask : mask;
        }

        return this;
    }

    private Footprint Or(Footprint other)
    {
        var either = new Footprint();
        foreach (var (subject, mask) in other.masks)
        {
            if (masks.TryGetValue(subject, out BigInteger own))
            {
                either.masks[subject] = own | mask;
            }
        }

        return either;
    }
}
