namespace ExplicitCheck.Models;

/// <summary>
/// Numbers code as it reads after a permutation of the variables. Two pieces get one number only if they mean the same, faults
/// included. Operands are sorted where their order cannot matter, which is all that a mirror or a turn of a board changes.
/// </summary>
internal sealed class NormalForms
{
    private static readonly Bounds Domains = new();

    private readonly Dictionary<(string Kind, bool IsUnordered, ValueList<long> Parts), long> numbers = [];

    public long Of(Expression expression, Permutation by) => expression switch
    {
        Constant constant => Number("constant", [constant.Value]),
        Read read => Number("variable", [by.Images[read.Variable.Index]]),
        Chosen chosen => Number("choice", [chosen.Choice.Index]),
        Element element => Number(
            $"cell of {string.Join(',', element.Array.Dimensions)}",
            [.. element.Array.Cells.Select(cell => (long)by.Images[cell.Index]), .. element.Indices.Select(index => Of(index, by))]),
        Binary binary => Number(
            $"{binary.Operator}",
            [Of(binary.Left, by), Of(binary.Right, by)],
            isUnordered: binary.Operator is BinaryOperator.Equal or BinaryOperator.NotEqual or BinaryOperator.Multiply),
        All or Any or Sum or Not or Conditional or Faulty => Number(
            expression.GetType().Name,
            expression.Children.Select(operand => Of(operand, by)),
            isUnordered: expression is All or Any or Sum && !Domains.MayFault(expression)),
        _ => throw InternalErrorException.Unhandled(expression),
    };

    /// <summary>What the event does. Its label and its agents do not count.</summary>
    public long Of(Event @event, Permutation by) => Number(
        $"event with {string.Join(',', @event.Choices.Select(choice => choice.Domain))}",
        [Of(new All(@event.Guard), by), Number("clauses", @event.Clauses.Select(clause => Of(clause, by)), isUnordered: true)]);

    private static bool AreIndependent(IReadOnlyList<Statement> body)
    {
        HashSet<Variable> written = [];
        return body.All(statement => statement is Assign { Target: Read place } && written.Add(place.Variable))
            && !body.Evaluates().SelectMany(Expressions.Reads).Any(written.Contains);
    }

    private long Of(Clause clause, Permutation by) => Number($"clause {clause.IsSimultaneous}", [Of(clause.Body, by)]);

    private long Of(IReadOnlyList<Statement> body, Permutation by) => Number("block", body.Select(statement => Of(statement, by)), AreIndependent(body));

    private long Of(Statement statement, Permutation by) => statement switch
    {
        Assign assign => Number("assignment", [Of(assign.Target, by), Of(assign.Value, by)]),
        Branch branch => Number("branch", [Of(branch.Condition, by), Of(branch.Then, by), Of(branch.Else, by)]),
        ChannelStatement step => Of(step.Expansion, by),
        _ => throw InternalErrorException.Unhandled(statement),
    };

    private long Number(string kind, IEnumerable<long> parts, bool isUnordered = false)
    {
        // Parts whose order matters may happen to be sorted, and must not pass for the same parts in an order that is harmless.
        (string, bool, ValueList<long>) key = (kind, isUnordered, [.. isUnordered ? parts.Order() : parts]);
        numbers.TryAdd(key, numbers.Count);
        return numbers[key];
    }
}
