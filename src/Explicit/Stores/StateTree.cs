namespace ExplicitCheck.Explicit;

/// <summary>
/// Gives every state a 64-bit key, without loss. A state of one word is its own key. A wider one is a balanced tree over the
/// layout's parts: each part and each pair of subtrees is stored once, and the key is the pair of numbers at the root.
/// </summary>
internal sealed class StateTree : IDisposable
{
    private readonly List<TreeNode> nodes = [];

    public StateTree(StateLayout layout, Budget budget)
        : this(layout.PartStarts, budget)
    {
    }

    /// <summary>Checkpoints depend on the shape that the parts get here, and on the order of the nodes.</summary>
    public StateTree(IReadOnlyList<int> partStarts, Budget budget)
    {
        (PartStarts, Words) = (partStarts, partStarts[^1]);
        int parts = partStarts.Count - 1;
        try
        {
            if (parts > 1)
            {
                Left = Build(0, parts / 2);
                Right = Build(parts / 2, parts);
            }
        }
        catch (LimitException)
        {
            Dispose();
            throw;
        }

        TreeNode Build(int from, int to)
        {
            int start = partStarts[from], length = partStarts[to] - start, middle = (from + to) / 2;
            (TreeNode? left, TreeNode? right) = to - from == 1 ? (null, null) : (Build(from, middle), Build(middle, to));
            nodes.Add(new TreeNode(nodes.Count, start, length, left, right, new Interner(left is null ? length : 1, budget)));
            return nodes[^1];
        }
    }

    public int Words { get; }

    public IReadOnlyList<int> PartStarts { get; }

    /// <summary>Children come before their parents.</summary>
    public IReadOnlyList<TreeNode> Nodes => nodes;

    /// <summary>Null if a state is its own key.</summary>
    public TreeNode? Left { get; }

    public TreeNode? Right { get; }

    public static ulong Pair(int left, int right) => ((ulong)(uint)left << 32) | (uint)right;

    public void Decode(ulong key, Span<ulong> state)
    {
        if (Left is null)
        {
            state[0] = key;
            return;
        }

        Left.Decode((int)(key >> 32), state);
        Right!.Decode((int)key, state);
    }

    /// <summary>The key of a state, or null if a part of it has never been stored.</summary>
    public ulong? Find(ReadOnlySpan<ulong> state) => Left is null ? state[0] : TreeNode.FindPair(Left, Right!, state);

    /// <summary>No other thread may be using it.</summary>
    public void Tidy()
    {
        foreach (TreeNode node in nodes)
        {
            node.Values.Tidy();
        }
    }

    public void Dispose() => nodes.ForEach(node => node.Values.Dispose());
}

/// <summary>A run of a state's words. A leaf stores the words themselves, and an inner node the numbers of its two children.</summary>
internal sealed record TreeNode(int Index, int Start, int Length, TreeNode? Left, TreeNode? Right, Interner Values)
{
    /// <summary>The words of one of its values.</summary>
    public int Width => Left is null ? Length : 1;

    public static ulong? FindPair(TreeNode left, TreeNode right, ReadOnlySpan<ulong> state) =>
        left.Find(state) is >= 0 and int first && right.Find(state) is >= 0 and int second ? StateTree.Pair(first, second) : null;

    public void Decode(int number, Span<ulong> state)
    {
        ReadOnlySpan<ulong> stored = Values[number];
        if (Left is null)
        {
            stored.CopyTo(state[Start..]);
            return;
        }

        Left.Decode((int)(stored[0] >> 32), state);
        Right!.Decode((int)stored[0], state);
    }

    private int Find(ReadOnlySpan<ulong> state) =>
        Left is null ? Values.Find(state.Slice(Start, Length)) : FindPair(Left, Right!, state) is ulong pair ? Values.Find([pair]) : -1;
}
