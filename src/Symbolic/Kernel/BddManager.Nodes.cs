using System.Runtime.CompilerServices;

namespace ExplicitCheck.Symbolic;

// The nodes, the unique table and garbage collection.
// An edge is a node's index shifted left, with the complement in bit 0. Node 0 is the terminal: edge 0 is false and 1 is true.
// A slot of the unique table has a node's index in its low bits and more of the hash above them, so that a probe seldom
// reads a node that it does not want. The table has two slots per node, and is probed linearly.
internal sealed unsafe partial class BddManager
{
    private const int InitialCapacity = 1 << 11;

    /// <summary>The cache keeps an edge in 30 bits.</summary>
    private const int MaximumCapacity = 1 << 29;

    private const int TerminalLevel = int.MaxValue;
    private const int FreeLevel = -1;

    private readonly int collectFrom;

    /// <summary>Edges that a saturation in progress holds.</summary>
    private readonly List<int> pinned = [];

    private NativeBlock? nodeBlock;
    private NativeBlock? tableBlock;
    private Node* nodes;
    private uint* table;
    private int capacity;

    /// <summary>Nodes from here on have never been used.</summary>
    private int fresh = 1;
    private int firstFree;
    private int collectAt;
    private int lastStamp;

    /// <summary>The nodes in the table, with those that are garbage but not yet collected.</summary>
    public int NodeCount { get; private set; }

    public int Collections { get; private set; }

    /// <summary>Frees the nodes that no diagram uses.</summary>
    public void Collect() => Deep(() => Collect(LiveEdges()));

    private int Level(int edge) => nodes[edge >> 1].Level;

    private int Low(int edge) => nodes[edge >> 1].Low ^ (edge & 1);

    private int High(int edge) => nodes[edge >> 1].High ^ (edge & 1);

    /// <summary>The cofactors by the variable at a level, which is not below the edge's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Split(int edge, int level, out int low, out int high)
    {
        Node* node = nodes + (edge >> 1);
        low = high = edge;
        if (node->Level == level)
        {
            low = node->Low ^ (edge & 1);
            high = node->High ^ (edge & 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Hash(ulong pair, int third)
    {
        ulong mixed = (pair + ((uint)third * 0xD6E8FEB86659FD93)) * 0x9E3779B97F4A7C15;
        return (mixed ^ (mixed >> 32)) * 0xD6E8FEB86659FD93;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Pair(int first, int second) => (uint)first | ((ulong)(uint)second << 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MakeNode(int level, int low, int high) => low == high ? low : FindOrAdd(level, low ^ (low & 1), high ^ (low & 1)) | (low & 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindOrAdd(int level, int low, int high)
    {
        ulong hash = Hash(Pair(low, high), level);
        uint indexMask = (uint)capacity - 1, slotMask = (indexMask * 2) + 1;
        uint tag = (uint)hash & ~indexMask, slot = (uint)(hash >> 32) & slotMask;
        for (uint entry; (entry = table[slot]) != 0; slot = (slot + 1) & slotMask)
        {
            uint candidate = entry ^ tag;
            if (candidate <= indexMask && nodes[candidate].Low == low && nodes[candidate].High == high && nodes[candidate].Level == level)
            {
                return (int)candidate << 1;
            }
        }

        if (NodeCount + 1 == capacity)
        {
            Grow();
            RebuildTable();
            return FindOrAdd(level, low, high);
        }

        int index = Allocate(level, low, high);
        table[slot] = tag | (uint)index;
        return index << 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Allocate(int level, int low, int high)
    {
        int index = firstFree;
        if (index == 0)
        {
            index = fresh++;
        }
        else
        {
            firstFree = nodes[index].Low;
        }

        NodeCount++;
        nodes[index] = new Node { Low = low, High = high, Level = level };
        return index;
    }

    private void Release(int index)
    {
        nodes[index] = new Node { Low = firstFree, Level = FreeLevel };
        firstFree = index;
        NodeCount--;
    }

    /// <summary>Leaves the unique table empty.</summary>
    private void Grow()
    {
        if (capacity == MaximumCapacity)
        {
            throw new LimitException($"the decision diagrams need more than {MaximumCapacity} nodes");
        }

        ResizeNodes(capacity * (capacity < 1 << 19 ? 4 : 2));
    }

    private void ResizeNodes(int newCapacity)
    {
        long nodeBytes = (long)newCapacity * sizeof(Node), tableBytes = 2L * newCapacity * sizeof(uint);
        Budget.Require(nodeBytes + tableBytes);
        NativeBlock newNodes = new(nodeBytes, Budget), newTable = new(tableBytes, Budget);
        Buffer.MemoryCopy(nodes, newNodes.Start, nodeBytes, (long)capacity * sizeof(Node));
        nodeBlock?.Dispose();
        tableBlock?.Dispose();
        (nodeBlock, tableBlock, capacity) = (newNodes, newTable, newCapacity);
        nodes = (Node*)newNodes.Start;
        table = (uint*)newTable.Start;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RebuildTable()
    {
        tableBlock!.Clear();
        uint indexMask = (uint)capacity - 1, slotMask = (indexMask * 2) + 1;
        for (int index = 1; index < fresh; index++)
        {
            Node* node = nodes + index;
            if (node->Level != FreeLevel)
            {
                ulong hash = Hash(Pair(node->Low, node->High), node->Level);
                uint slot = (uint)(hash >> 32) & slotMask;
                while (table[slot] != 0)
                {
                    slot = (slot + 1) & slotMask;
                }

                table[slot] = ((uint)hash & ~indexMask) | (uint)index;
            }
        }
    }

    private void Relabel(int[] newLevels)
    {
        for (int index = 1; index < fresh; index++)
        {
            if (nodes[index].Level != FreeLevel)
            {
                nodes[index].Level = newLevels[nodes[index].Level];
            }
        }
    }

    /// <summary>Called where every edge in use is held by an object.</summary>
    private void Tidy()
    {
        if (unusable is not null)
        {
            throw new LimitException(unusable);
        }

        if (NodeCount >= collectAt)
        {
            Collect();
            if (IsReorderingDue)
            {
                Reorder();
            }
        }
    }

    private List<int> LiveEdges() => [.. roots.LiveEdges(), .. pinned];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Collect(List<int> live)
    {
        int stamp = NewStamps(1);
        NodeCount = 0;
        foreach (int edge in live)
        {
            NodeCount += Mark(edge >> 1, stamp);
        }

        // The free list ascends, so that nodes made together lie together.
        firstFree = 0;
        for (int index = fresh - 1; index > 0; index--)
        {
            if (nodes[index].Stamp != stamp)
            {
                nodes[index] = new Node { Low = firstFree, Level = FreeLevel };
                firstFree = index;
            }
        }

        SweepCache();
        RebuildTable();
        Collections++;
        ScheduleCollection();
        return NodeCount;
    }

    /// <summary>Waits until most nodes can be garbage, unless the table could not grow that far.</summary>
    private void ScheduleCollection()
    {
        long nearlyFull = capacity - (capacity / 8);
        bool canGrow = Budget.FreeBytes > 4L * capacity * sizeof(Node);
        long wanted = Math.Max(collectFrom, Math.Max(3L * NodeCount, collectFrom < InitialCapacity ? 0 : nearlyFull));
        collectAt = (int)Math.Min(MaximumCapacity, canGrow ? wanted : Math.Max(nearlyFull, NodeCount + (capacity / 16)));
    }

    /// <summary>Stamps the nodes from one down, and counts those that did not have the stamp.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Mark(int index, int stamp)
    {
        int count = 0;
        for (; index != 0 && nodes[index].Stamp != stamp; index = nodes[index].High >> 1)
        {
            nodes[index].Stamp = stamp;
            count += 1 + Mark(nodes[index].Low >> 1, stamp);
        }

        return count;
    }

    /// <summary>The first of so many numbers, all greater than any node's stamp.</summary>
    private int NewStamps(int count)
    {
        if (lastStamp > int.MaxValue - count)
        {
            ClearStamps();
        }

        lastStamp += count;
        return lastStamp - count + 1;
    }

    private void ClearStamps()
    {
        for (int index = 0; index < fresh; index++)
        {
            nodes[index].Stamp = 0;
        }

        lastStamp = 0;
    }

    /// <summary>Four to a cache line.</summary>
    private struct Node
    {
        /// <summary>Never complemented, which makes diagrams canonical. In a free node, the index of the next free one.</summary>
        public int Low;
        public int High;
        public int Level;

        /// <summary>Scratch space for a traversal.</summary>
        public int Stamp;
    }
}
