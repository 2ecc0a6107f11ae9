namespace ExplicitCheck.Checking;

/// <summary>Takes the values of a saved <see cref="StateTree"/> into another of the same shape, where they may get other numbers.</summary>
internal sealed class SavedTree(StateTree tree)
{
    /// <summary>For each node, the new number of each saved value.</summary>
    private readonly List<int>[] numbers = [.. tree.Nodes.Select(_ => new List<int>())];

    private bool isRenumbered;

    public StateTree Tree => tree;

    /// <summary>How many values each node has taken. Null if one of them got another number.</summary>
    public int[]? Counts => isRenumbered ? null : Array.ConvertAll(numbers, known => known.Count);

    public void Add(int index, ReadOnlySpan<ulong> words)
    {
        TreeNode node = tree.Nodes[index];
        for (; !words.IsEmpty; words = words[node.Width..])
        {
            int number = node.Left is null ? node.Values.Intern(words[..node.Width]) : node.Values.Intern([Renumber(words[0], node.Left, node.Right!)]);
            isRenumbered |= number != numbers[index].Count;
            numbers[index].Add(number);
        }

        node.Values.Tidy();
    }

    /// <summary>Turns saved keys into those of <see cref="Tree"/>.</summary>
    public void Renumber(Span<ulong> keys)
    {
        for (int i = 0; isRenumbered && i < keys.Length; i++)
        {
            keys[i] = Renumber(keys[i], tree.Left!, tree.Right!);
        }
    }

    private ulong Renumber(ulong pair, TreeNode left, TreeNode right) =>
        StateTree.Pair(numbers[left.Index][(int)(pair >> 32)], numbers[right.Index][(int)pair]);
}
