namespace ExplicitCheck.Explicit;

/// <summary>
/// One way to flip an atom, as a few comparisons that should come true, and how far a state is from them. It only orders steps, so
/// what it cannot read counts as zero.
/// </summary>
internal sealed class Lure
{
    private const int MostParts = 8;

    private readonly List<(Expression Condition, bool Truth)> parts = [];
    private readonly StateLayout layout;

    /// <param name="below">Draws a number below its argument.</param>
    public Lure(StateLayout layout, Expression condition, bool truth, Func<int, int> below)
    {
        this.layout = layout;
        Add(condition, truth, below);
    }

    public long GapIn(ReadOnlySpan<ulong> state)
    {
        long sum = 0;
        foreach ((Expression condition, bool truth) in parts)
        {
            long value = condition is Binary compared ? ValueOf(compared.Left, state) - ValueOf(compared.Right, state) : ValueOf(condition, state);
            sum += Math.Max(0, (condition is Binary binary ? binary.Operator : BinaryOperator.NotEqual, truth) switch
            {
                (BinaryOperator.Less, true) or (BinaryOperator.GreaterOrEqual, false) => value + 1,
                (BinaryOperator.Less, false) or (BinaryOperator.GreaterOrEqual, true) => -value,
                (BinaryOperator.LessOrEqual, true) or (BinaryOperator.Greater, false) => value,
                (BinaryOperator.LessOrEqual, false) or (BinaryOperator.Greater, true) => 1 - value,
                (BinaryOperator.Equal, true) or (BinaryOperator.NotEqual, false) => Math.Max(value, -value),
                _ => value == 0 ? 1 : 0,
            });
        }

        return sum;
    }

    private void Add(Expression condition, bool truth, Func<int, int> below)
    {
        if (condition is not (Not or All or Any))
        {
            parts.Add((condition, truth));
            return;
        }

        IReadOnlyList<Expression> operands = condition.Children;
        int needed = condition is All == truth ? operands.Count : 1, first = below(operands.Count);
        for (int i = 0; i < needed && parts.Count < MostParts; i++)
        {
            Add(operands[(first + i) % operands.Count], truth ^ condition is Not, below);
        }
    }

    private long ValueOf(Expression term, ReadOnlySpan<ulong> state)
    {
        long sum = 0;
        for (int i = 0; term is Sum added && i < added.Operands.Count; i++)
        {
            sum += ValueOf(added.Operands[i], state);
        }

        return term switch { Constant constant => constant.Value, Read read => layout.Get(state, read.Variable), _ => sum };
    }
}
