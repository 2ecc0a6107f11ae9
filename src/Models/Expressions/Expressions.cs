namespace ExplicitCheck.Models;

/// <summary>Makes and rewrites expressions. Folding never adds or removes a fault.</summary>
internal static class Expressions
{
    public static Expression False { get; } = new Constant(0);

    public static Expression True { get; } = new Constant(1);

    public static Expression Truth(bool value) => value ? True : False;

    public static Expression Not(Expression operand) => operand switch
    {
        Constant constant => Truth(constant.Value == 0),
        Not not => not.Operand,
        Binary { IsComparison: true } comparison => comparison with { Operator = Arithmetic.Negated(comparison.Operator) },
        _ => new Not(operand),
    };

    public static Expression All(params IEnumerable<Expression> operands) => Junction(operands, isConjunction: true);

    public static Expression Any(params IEnumerable<Expression> operands) => Junction(operands, isConjunction: false);

    public static Expression Is(Variable variable, long value) => Binary(BinaryOperator.Equal, new Read(variable), new Constant(value));

    public static Expression Sum(IEnumerable<Expression> operands, SourcePosition position = default)
    {
        List<Expression> terms = [];
        foreach (Expression operand in operands)
        {
            // Only a leading sum is merged: regrouping the others could move an overflow.
            if (terms.Count == 0 && operand is Sum leading)
            {
                terms.AddRange(leading.Operands);
            }
            else if (terms is [Constant first] && operand is Constant next && Arithmetic.TryAdd(first.Value, next.Value, out long total))
            {
                terms[0] = new Constant(total);
            }
            else if (operand is not Constant { Value: 0 })
            {
                terms.Add(operand);
            }
        }

        return terms.Count switch { 0 => False, 1 => terms[0], _ => new Sum([.. terms]) { Position = position } };
    }

    public static Expression Binary(BinaryOperator @operator, Expression left, Expression right, SourcePosition position = default) =>
        left is Constant a && right is Constant b && Arithmetic.TryApply(@operator, a.Value, b.Value, out long value)
            ? new Constant(value)
            : new Binary(@operator, left, right) { Position = position };

    public static Expression Conditional(Expression condition, Expression then, Expression otherwise) =>
        condition is Constant constant ? (constant.Value != 0 ? then : otherwise) : new Conditional(condition, then, otherwise);

    /// <summary>A plain read where the indices are constants inside the array.</summary>
    public static Expression Element(VariableArray array, IReadOnlyList<Expression> indices, SourcePosition position = default)
    {
        long offset = 0;
        for (int i = 0; i < indices.Count; i++)
        {
            Interval dimension = array.Dimensions[i];
            if (indices[i] is not Constant index || !dimension.Contains(index.Value))
            {
                return new Element(array, [.. indices]) { Position = position };
            }

            offset = (offset * dimension.Size) + (index.Value - dimension.Low);
        }

        return new Read(array.Cells[(int)offset]) { Position = position };
    }

    /// <summary>The operands of a conjunction; nothing for <c>true</c>.</summary>
    public static IReadOnlyList<Expression> Conjuncts(this Expression condition) =>
        condition switch { All all => all.Operands, Constant { Value: not 0 } => [], _ => [condition] };

    /// <summary>The conjuncts of the claim that it has the value, with negations pushed inwards to find more.</summary>
    public static IEnumerable<Expression> Factors(this Expression condition, bool value = true) => condition switch
    {
        Not not => not.Operand.Factors(!value),
        Models.All or Models.Any when value == condition is All => condition.Children.SelectMany(operand => operand.Factors(value)),
        _ => [value ? condition : Not(condition)],
    };

    /// <summary>The expression and everything below it.</summary>
    public static IEnumerable<Expression> Descendants(this Expression expression) => Walks.Preorder(expression, part => part.Children);

    public static bool HasPast(this Expression expression) => expression.Descendants().Any(part => part is Past);

    /// <summary>The variables that it may read, possibly with repeats. An index picked at run time counts as every cell.</summary>
    public static IEnumerable<Variable> Reads(this Expression expression) =>
        expression.Descendants().SelectMany(IEnumerable<Variable> (part) => part switch
        {
            Read read => [read.Variable],
            Element element => element.Array.Cells,
            Constant or Chosen or Faulty or Models.Not or Models.All or Models.Any or Models.Sum or Models.Binary or Models.Conditional or Past => [],
            _ => throw InternalErrorException.Unhandled(part),
        });

    /// <summary>Rebuilds one node over new operands, and folds it.</summary>
    public static Expression MapChildren(this Expression expression, Func<Expression, Expression> map) => expression switch
    {
        Element element => Element(element.Array, [.. element.Indices.Select(map)], element.Position),
        Not not => Not(map(not.Operand)),
        All all => All(all.Operands.Select(map)),
        Any any => Any(any.Operands.Select(map)),
        Sum sum => Sum(sum.Operands.Select(map), sum.Position),
        Binary binary => Binary(binary.Operator, map(binary.Left), map(binary.Right), binary.Position),
        Conditional choice => Conditional(map(choice.Condition), map(choice.Then), map(choice.Else)),
        Past past => past with { Operands = [.. past.Operands.Select(map)] },
        Constant or Read or Chosen or Faulty => expression,
        _ => throw InternalErrorException.Unhandled(expression),
    };

    private static Expression Junction(IEnumerable<Expression> operands, bool isConjunction)
    {
        List<Expression> kept = [];
        foreach (Expression operand in operands)
        {
            if (operand is Constant constant)
            {
                if (constant.Value != 0 == isConjunction)
                {
                    continue;
                }

                // The operands before a deciding constant are still evaluated, so they stay if they can fault.
                if (!kept.Exists(earlier => new Bounds().MayFault(earlier)))
                {
                    return operand;
                }

                kept.Add(operand);
                break;
            }

            kept.AddRange(operand is All && isConjunction || operand is Any && !isConjunction ? operand.Children : [operand]);
        }

        return kept.Count switch
        {
            0 => Truth(isConjunction),
            1 => kept[0],
            _ => isConjunction ? new All([.. kept]) : new Any([.. kept]),
        };
    }
}
