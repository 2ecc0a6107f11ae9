namespace ExplicitCheck.Models;

/// <summary>The operators of the language: exact within 64 bits, and undefined beyond them or on division by zero.</summary>
internal static class Arithmetic
{
    public static bool TryAdd(long left, long right, out long result) => TryNarrow((Int128)left + right, out result);

    public static bool TryApply(BinaryOperator @operator, long left, long right, out long result)
    {
        result = 0;
        switch (@operator)
        {
            case BinaryOperator.Subtract:
                return TryNarrow((Int128)left - right, out result);
            case BinaryOperator.Multiply:
                return TryNarrow((Int128)left * right, out result);
            case BinaryOperator.Divide or BinaryOperator.Remainder when right == 0:
                return false;
            case BinaryOperator.Divide:
                return TryNarrow(right == -1 ? -(Int128)left : left / right, out result);
            case BinaryOperator.Remainder:
                result = right == -1 ? 0 : left % right;
                return true;
            default:
                result = Compare(@operator, left, right) ? 1 : 0;
                return true;
        }
    }

    public static bool Compare(BinaryOperator comparison, long left, long right) => comparison switch
    {
        BinaryOperator.Equal => left == right,
        BinaryOperator.NotEqual => left != right,
        BinaryOperator.Less => left < right,
        BinaryOperator.LessOrEqual => left <= right,
        BinaryOperator.Greater => left > right,
        BinaryOperator.GreaterOrEqual => left >= right,
        _ => throw InternalErrorException.Unhandled(comparison),
    };

    public static BinaryOperator Negated(BinaryOperator comparison) => comparison switch
    {
        BinaryOperator.Equal => BinaryOperator.NotEqual,
        BinaryOperator.NotEqual => BinaryOperator.Equal,
        BinaryOperator.Less => BinaryOperator.GreaterOrEqual,
        BinaryOperator.LessOrEqual => BinaryOperator.Greater,
        BinaryOperator.Greater => BinaryOperator.LessOrEqual,
        BinaryOperator.GreaterOrEqual => BinaryOperator.Less,
        _ => throw InternalErrorException.Unhandled(comparison),
    };

    /// <summary>The comparison that says the same with its operands exchanged.</summary>
    public static BinaryOperator Mirrored(BinaryOperator comparison) => comparison switch
    {
        BinaryOperator.Less => BinaryOperator.Greater,
        BinaryOperator.LessOrEqual => BinaryOperator.GreaterOrEqual,
        BinaryOperator.Greater => BinaryOperator.Less,
        BinaryOperator.GreaterOrEqual => BinaryOperator.LessOrEqual,
        BinaryOperator.Equal or BinaryOperator.NotEqual => comparison,
        _ => throw InternalErrorException.Unhandled(comparison),
    };

    private static bool TryNarrow(Int128 exact, out long result)
    {
        result = (long)exact;
        return exact == result;
    }
}
