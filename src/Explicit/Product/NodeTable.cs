using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>A state of a graph with a phase of an automaton.</summary>
internal readonly record struct Node(int State, int Phase);

/// <summary>A step of a product.</summary>
internal readonly record struct Link(Node Source, Move Move, int Event, Node Target)
{
    /// <summary>Whether the two are the same step of the model.</summary>
    public bool LooksLike(Link other) => Source.State == other.Source.State && Event == other.Event && Target.State == other.Target.State;
}

/// <summary>A number for each node of a product, zero at first. It takes room by the page, as it is touched.</summary>
internal sealed class NodeTable(int states, Budget budget)
{
    private const int PageBits = 12, PageMask = (1 << PageBits) - 1;

    private int[]?[]?[] rows = new int[4][][];

    public ref int this[Node node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref At(Row(node.Phase), node.State);
    }

    /// <summary>For a graph that grows meanwhile. Use <see cref="Peek"/> and <see cref="Grown"/> on it.</summary>
    public static NodeTable Growing(Budget budget) => new(1 << PageBits, budget);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Peek(Node node) =>
        node.Phase < rows.Length && rows[node.Phase] is { } row && node.State >> PageBits < row.Length && row[node.State >> PageBits] is { } page
            ? page[node.State & PageMask]
            : 0;

    public ref int Grown(Node node)
    {
        if (node.State >> PageBits >= Row(node.Phase).Length)
        {
            Array.Resize(ref rows[node.Phase], 2 * (node.State >> PageBits));
        }

        return ref this[node];
    }

    /// <summary>The pages of one phase, for <see cref="At"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[]?[] Row(int phase) => phase < rows.Length && rows[phase] is { } row ? row : NewRow(phase);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref int At(int[]?[] row, int state) => ref (row[state >> PageBits] ?? NewPage(row, state))[state & PageMask];

    private int[]?[] NewRow(int phase)
    {
        if (phase >= rows.Length)
        {
            Array.Resize(ref rows, 2 * phase);
        }

        return rows[phase] = budget.NewArray<int[]?>((states >> PageBits) + 1);
    }

    private int[] NewPage(int[]?[] row, int state) => row[state >> PageBits] = budget.NewArray<int>(Math.Min(states, 1 << PageBits));
}
