namespace ExplicitCheck.Explicit;

/// <summary>That a variable has a value.</summary>
internal sealed record Equality(Variable Variable, long Value);

/// <summary>A conjunction, split into equalities that masks can test first, and the rest in its own order.</summary>
internal sealed record Conjuncts(IReadOnlyList<Equality> Equalities, IReadOnlyList<Expression> Rest)
{
    private static readonly Bounds Domains = new();

    public static Conjuncts Of(IEnumerable<Expression> conjuncts)
    {
        List<Equality> equalities = [];
        List<Expression> rest = [];
        HashSet<Variable> tested = [];
        bool mayReorder = true;
        foreach (Expression conjunct in conjuncts)
        {
            if (mayReorder && AsEquality(conjunct) is { } equality && tested.Add(equality.Variable))
            {
                equalities.Add(equality);
            }
            else
            {
                // To test a later conjunct before one that may fault could hide the fault.
                mayReorder = mayReorder && !Domains.MayFault(conjunct);
                rest.Add(conjunct);
            }
        }

        return new(equalities, rest);
    }

    private static Equality? AsEquality(Expression conjunct)
    {
        (Variable? variable, long value, bool isEqual) = conjunct switch
        {
            Read read => (read.Variable, 0, false),
            Not { Operand: Read read } => (read.Variable, 0, true),
            Binary { Operator: BinaryOperator.Equal or BinaryOperator.NotEqual, Left: Read read, Right: Constant constant } test =>
                (read.Variable, constant.Value, test.Operator == BinaryOperator.Equal),
            Binary { Operator: BinaryOperator.Equal or BinaryOperator.NotEqual, Left: Constant constant, Right: Read read } test =>
                (read.Variable, constant.Value, test.Operator == BinaryOperator.Equal),
            _ => ((Variable?)null, 0L, false),
        };

        if (variable is null || !variable.Domain.Contains(value))
        {
            return null;
        }

        Domain domain = variable.Domain;
        return isEqual ? new(variable, value) : domain.Size == 2 ? new(variable, value == domain.Low ? domain.High : domain.Low) : null;
    }
}
