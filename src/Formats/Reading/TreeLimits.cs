namespace ExplicitCheck.Formats;

/// <summary>
/// Refuses a translation that has grown too large. Parts that are shared in memory count each time they occur,
/// since that is how the engines walk them.
/// </summary>
internal static class TreeLimits
{
    public const int Nodes = 1_000_000;

    public static Expression Checked(Expression expression, SourcePosition position) => Checked(expression, part => part.Children, position);

    public static Formula Checked(Formula formula, SourcePosition position) => Checked(formula, part => part.Children, position);

    private static T Checked<T>(T root, Func<T, IReadOnlyList<T>> children, SourcePosition position)
    {
        var pending = new Stack<(T Part, int Depth)>();
        pending.Push((root, 1));
        for (int count = 1; pending.TryPop(out var next); count++)
        {
            InputLimits.Require(count, Nodes, "operators in one condition or formula, once it is translated", position);
            InputLimits.Require(next.Depth, InputLimits.Nesting, "levels of nesting", position);
            foreach (T child in children(next.Part))
            {
                pending.Push((child, next.Depth + 1));
            }
        }

        return root;
    }
}
