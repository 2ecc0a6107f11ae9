using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>
/// Finds the keys of many wide successors at once, for one thread. Each inherits the parts in which it equals its source. The
/// others are looked up node by node, so that their cache misses overlap. <see cref="TreeCursor.KeyOf"/> is its plain twin.
/// </summary>
internal sealed unsafe class BatchCompressor(StateTree tree, Budget budget)
{
    private readonly TreeNode[] nodes = [.. tree.Nodes];

    /// <summary>For each node a row with the number that each successor has there, or -1 where that is to be looked up.</summary>
    private int[] numbers = [];

    private int[] lookups = [];
    private uint[] hashes = [];
    private ulong[] keys = [];

    /// <summary>Compares the successors from <paramref name="first"/> on with the state that the cursor is at.</summary>
    public void Inherit(TreeCursor cursor, ReadOnlySpan<ulong> source, ReadOnlySpan<ulong> successors, int first, int count)
    {
        if (count > keys.Length)
        {
            Grow(count, first);
        }

        nint width = source.Length, capacity = keys.Length;
        fixed (ulong* old = source, words = successors)
        fixed (int* rows = numbers)
        {
            foreach (TreeNode node in nodes)
            {
                int* row = rows + (node.Index * capacity);
                int inherited = cursor.NumberAt(node);
                if (node.Left is null)
                {
                    Compare(old + node.Start, words + node.Start + (first * width), width, node.Length, inherited, row + first, row + count);
                    continue;
                }

                int* left = rows + (node.Left.Index * capacity), right = rows + (node.Right!.Index * capacity);
                for (nint i = first; i < count; i++)
                {
                    row[i] = inherited | ((left[i] | right[i]) >> 31);
                }
            }
        }
    }

    /// <summary>The keys of all the successors, whose parts are stored if they are new. They are valid until the next call.</summary>
    public ReadOnlySpan<ulong> Keys(ReadOnlySpan<ulong> successors, int count)
    {
        foreach (TreeNode node in nodes)
        {
            Span<int> row = Row(node, count);
            int pending = 0;
            for (int i = 0; i < row.Length; i++)
            {
                lookups[pending] = i;
                pending += row[i] >>> 31;
            }

            if (pending > 0)
            {
                ReadOnlySpan<ulong> vectors = node.Left is null ? successors[node.Start..] : Pairs(node.Left, node.Right!, count);
                node.Values.InternMany(vectors, node.Left is null ? tree.Words : 1, lookups.AsSpan(0, pending), hashes, row);
            }
        }

        return Pairs(tree.Left!, tree.Right!, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Compare(ulong* old, ulong* part, nint width, nint length, int inherited, int* number, int* end)
    {
        for (; number < end; number++, part += width)
        {
            ulong difference = 0;
            for (nint word = 0; word < length; word++)
            {
                difference |= part[word] ^ old[word];
            }

            *number = inherited | (int)((long)(difference | (0 - difference)) >> 63);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> Row(TreeNode node, int count) => numbers.AsSpan(node.Index * keys.Length, count);

    private Span<ulong> Pairs(TreeNode left, TreeNode right, int count)
    {
        Span<int> first = Row(left, count), second = Row(right, count);
        Span<ulong> pairs = keys.AsSpan(0, count);
        for (int i = 0; i < pairs.Length; i++)
        {
            pairs[i] = StateTree.Pair(first[i], second[i]);
        }

        return pairs;
    }

    private void Grow(int count, int kept)
    {
        int capacity = count + (count / 2);
        budget.Require(((long)nodes.Length + 4) * capacity * sizeof(int));
        int[] grown = new int[checked(nodes.Length * capacity)];
        foreach (TreeNode node in nodes)
        {
            Row(node, kept).CopyTo(grown.AsSpan(node.Index * capacity));
        }

        (numbers, lookups, hashes, keys) = (grown, new int[capacity], new uint[capacity], new ulong[capacity]);
    }
}
