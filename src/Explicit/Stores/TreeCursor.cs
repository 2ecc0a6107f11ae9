using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>
/// One thread's place in a <see cref="StateTree"/>. It remembers the last state that it read, so that only the parts which
/// differ are looked up, whether for the next state or for a successor.
/// </summary>
internal sealed class TreeCursor
{
    private readonly TreeNode? left;
    private readonly TreeNode? right;
    private readonly ulong[] current;
    private readonly int[] numbers;

    public TreeCursor(StateTree tree)
    {
        (left, right) = (tree.Left, tree.Right);

        // The spare room keeps another thread's data off the cache lines that this one writes.
        current = new ulong[tree.Words + 16];
        numbers = new int[tree.Nodes.Count + 32];
        numbers.AsSpan().Fill(-1);
        Words = tree.Words;
    }

    public int Words { get; }

    /// <summary>The state with this key, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ulong> MoveTo(ulong key)
    {
        if (left is null)
        {
            current[0] = key;
        }
        else
        {
            Move(left, (int)(key >> 32));
            Move(right!, (int)key);
        }

        return current.AsSpan(0, Words);
    }

    /// <summary>The key of a state, whose parts are stored if they are new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong KeyOf(ReadOnlySpan<ulong> state) => left is null ? state[0] : StateTree.Pair(NumberOf(left, state), NumberOf(right!, state));

    /// <summary>The number that the current state has at a node.</summary>
    public int NumberAt(TreeNode node) => numbers[node.Index];

    private void Move(TreeNode node, int number)
    {
        if (numbers[node.Index] == number)
        {
            return;
        }

        numbers[node.Index] = number;
        ReadOnlySpan<ulong> stored = node.Values[number];
        if (node.Left is not null)
        {
            Move(node.Left, (int)(stored[0] >> 32));
            Move(node.Right!, (int)stored[0]);
            return;
        }

        Span<ulong> part = current.AsSpan(node.Start, stored.Length);
        for (int i = 0; i < part.Length; i++)
        {
            part[i] = stored[i];
        }
    }

    private int NumberOf(TreeNode node, ReadOnlySpan<ulong> state)
    {
        int known = numbers[node.Index];
        if (node.Left is not null)
        {
            int first = NumberOf(node.Left, state), second = NumberOf(node.Right!, state);
            return first == numbers[node.Left.Index] && second == numbers[node.Right!.Index] ? known : node.Values.Intern([StateTree.Pair(first, second)]);
        }

        ReadOnlySpan<ulong> part = state.Slice(node.Start, node.Length), old = current.AsSpan(node.Start, node.Length);
        ulong difference = 0;
        for (int i = 0; i < part.Length; i++)
        {
            difference |= part[i] ^ old[i];
        }

        return difference == 0 && known >= 0 ? known : node.Values.Intern(part, Interner.Hash(part));
    }
}
