namespace ExplicitCheck.Models;

/// <summary>Rewrites expressions for analysis. The result has the original's value wherever the original does not fault.</summary>
internal static class Terms
{
    /// <summary>Whether it has at most so many nodes. Shared parts count each time, as every walk visits them each time.</summary>
    public static bool IsWithin(this Expression expression, int nodes) => Remaining(expression, nodes) >= 0;

    /// <summary>Folds what the bounds decide.</summary>
    public static Expression Simplify(this Expression expression, Bounds bounds)
    {
        switch (expression)
        {
            case Constant or Faulty or Past:
                return expression;
            case Read read:
                return bounds[read.Variable] is { IsSingle: true } only ? new Constant(only.Low) : read;
            case Conditional choice:
                Expression condition = choice.Condition.Simplify(bounds);
                if (condition is Constant decided)
                {
                    return (decided.Value != 0 ? choice.Then : choice.Else).Simplify(bounds);
                }

                Expression then = choice.Then.Simplify(bounds), otherwise = choice.Else.Simplify(bounds);
                return then == otherwise ? then : new Conditional(condition, then, otherwise);
        }

        Expression folded = expression.MapChildren(child => child.Simplify(bounds));
        return folded switch
        {
            Constant => folded,
            Binary { IsComparison: true } same when same.Left == same.Right => Expressions.Truth(Arithmetic.Compare(same.Operator, 0, 0)),
            _ => bounds.Estimate(folded).Values is { IsSingle: true } value ? new Constant(value.Low) : folded,
        };
    }

    /// <summary>Puts an expression in the place of each of some variables, all at once.</summary>
    public static Expression Substitute(this Expression expression, Dictionary<Variable, Expression> values)
    {
        switch (expression)
        {
            case Constant or Faulty:
                return expression;
            case Read read:
                return values.GetValueOrDefault(read.Variable, read);
            case Element element:
                Expression[] indices = [.. element.Indices.Select(index => index.Substitute(values))];
                Expression cell = Expressions.Element(element.Array, indices);
                if (cell is Read known)
                {
                    return values.GetValueOrDefault(known.Variable, known);
                }

                for (int offset = 0; offset < element.Array.Cells.Count; offset++)
                {
                    if (values.TryGetValue(element.Array.Cells[offset], out Expression? value))
                    {
                        cell = Expressions.Conditional(Picks(element.Array, indices, offset), value, cell);
                    }
                }

                return cell;
            default:
                return expression.MapChildren(child => child.Substitute(values));
        }
    }

    /// <summary>The condition that the indices pick the cell at an offset.</summary>
    public static Expression Picks(VariableArray array, IReadOnlyList<Expression> indices, long offset)
    {
        var tests = new Expression[indices.Count];
        for (int i = indices.Count - 1; i >= 0; i--)
        {
            Interval dimension = array.Dimensions[i];
            tests[i] = Expressions.Binary(BinaryOperator.Equal, indices[i], new Constant(dimension.Low + (offset % dimension.Size)));
            offset /= dimension.Size;
        }

        return Expressions.All(tests);
    }

    public static Expression Differ(Expression left, Expression right) =>
        left == right ? Expressions.False : Expressions.Binary(BinaryOperator.NotEqual, left, right);

    private static int Remaining(Expression expression, int nodes)
    {
        IReadOnlyList<Expression> children = expression.Children;
        nodes--;
        for (int i = 0; i < children.Count && nodes >= 0; i++)
        {
            nodes = Remaining(children[i], nodes);
        }

        return nodes;
    }
}
