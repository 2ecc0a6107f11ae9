namespace ExplicitCheck.Explicit;

/// <summary>Estimates the size of generated code, in nodes of an expression.</summary>
internal static class CodeSize
{
    /// <summary>Well below the size at which the JIT stops optimising a method, and where its time is still about linear.</summary>
    public const int PerMethod = 700;

    public static int Of(Expression expression) => (expression is Element ? 4 : 1) + Of(expression.Children);

    public static int Of(IReadOnlyList<Expression> expressions)
    {
        int size = 0;
        for (int i = 0; i < expressions.Count; i++)
        {
            size += Of(expressions[i]);
        }

        return size;
    }

    public static int Of(Statement statement) => statement switch
    {
        Assign { Target: Read, Value: Constant or Read } => 1,
        Assign assign => 2 + Of(assign.Target) + Of(assign.Value),
        Branch branch => Of(branch.Condition) + Of(branch.Then) + Of(branch.Else),
        ChannelStatement step => Of(step.Expansion),
        _ => throw InternalErrorException.Unhandled(statement),
    };

    public static int Of(IReadOnlyList<Statement> body) => body.Sum(Of);

    /// <summary>Cuts a list into runs that each fit a method, except where one item alone does not.</summary>
    public static List<List<T>> Runs<T>(IEnumerable<T> items, Func<T, int> sizeOf)
        where T : class
    {
        List<List<T>> runs = [];
        int filled = 0;
        foreach (T item in items)
        {
            int size = sizeOf(item);
            if (runs.Count == 0 || filled + size > PerMethod)
            {
                runs.Add([]);
                filled = 0;
            }

            runs[^1].Add(item);
            filled += size;
        }

        return runs;
    }
}
