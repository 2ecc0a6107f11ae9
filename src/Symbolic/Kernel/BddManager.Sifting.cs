using System.Runtime.CompilerServices;

namespace ExplicitCheck.Symbolic;

// Rudell's sifting, by blocks. Nodes are rewritten in place, so every edge keeps its meaning.
internal sealed unsafe partial class BddManager
{
    private long stepsAtReordering;
    private int nodesAtReordering;

    /// <summary>Whether to sift when the diagrams have grown, and the work since the last time would pay for it.</summary>
    public bool ReordersItself { get; set; }

    public int Reorderings { get; private set; }

    /// <summary>Sifting visits each node a few times for each variable, and a visit costs a fraction of a step.</summary>
    private bool IsReorderingDue =>
        ReordersItself && NodeCount > 2L * nodesAtReordering && Steps - stepsAtReordering > (long)NodeCount * VariableCount / 2;

    /// <summary>Moves each block of variables to where the diagrams are smallest.</summary>
    public void Reorder() => Deep(() =>
    {
        List<int> live = LiveEdges();
        Collect(live);
        Budget.Require(16L * capacity);

        // While sifting, a node names its variable, not its level, and its stamp chains it in that variable's own table.
        Relabel([.. variableAt]);
        try
        {
            new Sifter(this, live).Run();
        }
        finally
        {
            Relabel([.. levelOf]);
            ClearStamps();
            RebuildTable();
            cacheBlock!.Clear();
            (stepsAtReordering, nodesAtReordering) = (Steps, NodeCount);
            ScheduleCollection();
        }

        return ++Reorderings;
    });

    private sealed class Sifter
    {
        private const double MaximumGrowth = 1.2;

        private readonly BddManager manager;
        private readonly int[][] buckets;
        private readonly int[] counts;

        /// <summary>From the top down.</summary>
        private readonly List<Block> blocks = [];
        private int[] references;

        public Sifter(BddManager manager, List<int> live)
        {
            this.manager = manager;
            references = new int[manager.capacity];
            counts = new int[manager.VariableCount];
            buckets = [.. counts.Select(_ => new int[4])];
            live.ForEach(edge => references[edge >> 1]++);
            for (int index = 1; index < manager.fresh; index++)
            {
                if (Nodes[index].Level != FreeLevel)
                {
                    references[Nodes[index].Low >> 1]++;
                    references[Nodes[index].High >> 1]++;
                    Insert(index);
                }
            }

            blocks.AddRange(manager.variableAt.GroupBy(variable => manager.blockOf[variable]).Select(block => new Block(block.Key, block.Count())));
        }

        private Node* Nodes => manager.nodes;

        public void Run()
        {
            foreach (Block block in blocks.Where(block => Weight(block) > 0).OrderByDescending(Weight).ToList())
            {
                Sift(blocks.IndexOf(block));
            }
        }

        private int Weight(Block block) => counts.Skip(block.First).Take(block.Size).Sum();

        private void Sift(int position)
        {
            int start = position, best = position, fewest = manager.NodeCount;
            int towardsNearEnd = position < blocks.Count / 2 ? -1 : 1;
            foreach (int direction in (ReadOnlySpan<int>)[towardsNearEnd, -towardsNearEnd])
            {
                while (position + direction >= 0 && position + direction < blocks.Count
                    && ((position - start) * direction < 0 || manager.NodeCount <= fewest * MaximumGrowth))
                {
                    position = Move(position, direction);
                    if (manager.NodeCount < fewest)
                    {
                        (best, fewest) = (position, manager.NodeCount);
                    }
                }
            }

            while (position != best)
            {
                position = Move(position, Math.Sign(best - position));
            }
        }

        private int Move(int position, int direction)
        {
            manager.Budget.Poll();
            int above = Math.Min(position, position + direction);
            (Block upper, Block lower) = (blocks[above], blocks[above + 1]);
            try
            {
                for (int sinking = upper.First + upper.Size - 1; sinking >= upper.First; sinking--)
                {
                    for (int rising = lower.First; rising < lower.First + lower.Size; rising++)
                    {
                        Swap(sinking, rising);
                    }
                }
            }
            catch (LimitException limit)
            {
                // Two blocks are left mixed, and images rely on them being whole.
                manager.unusable = limit.Message;
                throw;
            }

            (blocks[above], blocks[above + 1]) = (lower, upper);
            return position + direction;
        }

        /// <summary>Exchanges a variable with the one just below it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Swap(int upper, int lower)
        {
            while (manager.NodeCount + (2L * counts[upper]) + 1 >= manager.capacity)
            {
                manager.Grow();
                Array.Resize(ref references, manager.capacity);
            }

            for (int index = counts[lower] == 0 ? 0 : ExtractParents(upper, lower), next; index != 0; index = next)
            {
                Node old = Nodes[index];
                next = old.Stamp;
                manager.Split(old.Low, lower, out int f00, out int f01);
                manager.Split(old.High, lower, out int f10, out int f11);
                Nodes[index] = new Node { Level = lower, Low = Acquire(upper, f00, f10), High = Acquire(upper, f01, f11) };
                Insert(index);
                Drop(old.Low >> 1);
                Drop(old.High >> 1);
            }

            int level = manager.levelOf[upper];
            (manager.levelOf[upper], manager.levelOf[lower]) = (level + 1, level);
            (manager.variableAt[level], manager.variableAt[level + 1]) = (lower, upper);
        }

        /// <summary>Takes the nodes of one variable that have a child of the other out of their table, and chains them.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int ExtractParents(int upper, int lower)
        {
            if (buckets[upper].Length > 4 + (4 * counts[upper]))
            {
                Rehash(upper);
            }

            int parents = 0;
            foreach (ref int bucket in buckets[upper].AsSpan())
            {
                ref int link = ref bucket;
                for (int index; (index = link) != 0;)
                {
                    Node* node = Nodes + index;
                    if (manager.Level(node->Low) == lower || manager.Level(node->High) == lower)
                    {
                        (link, node->Stamp, parents) = (node->Stamp, parents, index);
                        counts[upper]--;
                    }
                    else
                    {
                        link = ref node->Stamp;
                    }
                }
            }

            return parents;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private ref int Bucket(int variable, int low, int high)
        {
            int[] own = buckets[variable];
            return ref own[(int)(Hash(Pair(low, high), 0) >> 33) & (own.Length - 1)];
        }

        /// <summary>Finds or makes a node, and counts a reference to it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int Acquire(int variable, int low, int high)
        {
            if (low == high)
            {
                references[low >> 1]++;
                return low;
            }

            int complement = low & 1;
            (low, high) = (low ^ complement, high ^ complement);
            int index = Bucket(variable, low, high);
            while (index != 0 && (Nodes[index].Low != low || Nodes[index].High != high))
            {
                index = Nodes[index].Stamp;
            }

            if (index == 0)
            {
                index = manager.Allocate(variable, low, high);
                references[low >> 1]++;
                references[high >> 1]++;
                Insert(index);
            }

            references[index]++;
            return (index << 1) | complement;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Drop(int index)
        {
            if (index == 0 || --references[index] > 0)
            {
                return;
            }

            Node node = Nodes[index];
            ref int link = ref Bucket(node.Level, node.Low, node.High);
            while (link != index)
            {
                link = ref Nodes[link].Stamp;
            }

            link = node.Stamp;
            counts[node.Level]--;
            manager.Release(index);
            Drop(node.Low >> 1);
            Drop(node.High >> 1);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Insert(int index)
        {
            int variable = Nodes[index].Level;
            if (++counts[variable] > buckets[variable].Length)
            {
                Rehash(variable);
            }

            Link(index);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Link(int index)
        {
            ref int bucket = ref Bucket(Nodes[index].Level, Nodes[index].Low, Nodes[index].High);
            (Nodes[index].Stamp, bucket) = (bucket, index);
        }

        private void Rehash(int variable)
        {
            int[] old = buckets[variable];
            buckets[variable] = new int[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)counts[variable] + 4)];
            foreach (int first in old)
            {
                for (int index = first, next; index != 0; index = next)
                {
                    next = Nodes[index].Stamp;
                    Link(index);
                }
            }
        }

        private sealed record Block(int First, int Size);
    }
}
