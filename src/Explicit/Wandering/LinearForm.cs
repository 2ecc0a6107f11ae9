namespace ExplicitCheck.Explicit;

/// <summary>A constant plus multiples of variables.</summary>
internal sealed record LinearForm((Variable Variable, long Factor)[] Terms, long Offset)
{
    /// <summary>Null unless the difference is linear. It wraps around, so the caller must know that the true value fits.</summary>
    public static LinearForm? Of(Expression left, Expression? right = null)
    {
        Dictionary<Variable, long> factors = [];
        long offset = 0;
        return Add(left, 1) && (right is null || Add(right, -1)) ? new([.. factors.Select(term => (term.Key, term.Value))], offset) : null;

        bool Add(Expression expression, long factor)
        {
            switch (expression)
            {
                case Constant constant:
                    offset += factor * constant.Value;
                    return true;
                case Read read:
                    factors[read.Variable] = factors.GetValueOrDefault(read.Variable) + factor;
                    return true;
                case Sum sum:
                    return sum.Operands.All(operand => Add(operand, factor));
                case Binary { Operator: BinaryOperator.Subtract } difference:
                    return Add(difference.Left, factor) && Add(difference.Right, -factor);
                case Binary { Operator: BinaryOperator.Multiply, Left: Constant constant } product:
                    return Add(product.Right, factor * constant.Value);
                case Binary { Operator: BinaryOperator.Multiply, Right: Constant constant } product:
                    return Add(product.Left, factor * constant.Value);
                default:
                    return false;
            }
        }
    }

    public long In(long[] state)
    {
        long value = Offset;
        foreach ((Variable variable, long factor) in Terms)
        {
            value += factor * state[variable.Index];
        }

        return value;
    }
}
