using System.Numerics;
using System.Runtime.InteropServices;

namespace ExplicitCheck.Symbolic;

// Exact counts of satisfying assignments. The height of a node is the number of counted variables from its level down.
internal sealed unsafe partial class BddManager
{
    /// <summary>
    /// The sum, over the conditions, of the assignments that satisfy both the set and the condition.
    /// The set is walked once, and again only between the first and the last level that a condition reads.
    /// </summary>
    /// <param name="cube">The counted variables: at least all that the diagrams read.</param>
    public BigInteger CountEach(Bdd set, IReadOnlyList<Bdd> conditions, Bdd cube) =>
        Deep(() => new Counter(this, Support(cube), set.Size()).Sum(Own(set), [.. conditions.Select(Own)]));

    private sealed class Counter
    {
        private const int MostPairs = 1 << 21;
        private const int MostSplits = 3;

        private readonly BddManager manager;
        private readonly int total;
        private readonly int firstStamp;

        /// <summary>By level; 0 for a variable that is not counted.</summary>
        private readonly int[] heights;
        private readonly BigInteger[] counts;
        private readonly Dictionary<ulong, BigInteger> pairs = [];
        private int used;
        private int visits;

        public Counter(BddManager manager, int[] counted, int size)
        {
            manager.Budget.Require(size * (48L + (counted.Length / 16)));
            (this.manager, total, firstStamp) = (manager, counted.Length, manager.NewStamps(size + 1));
            (heights, counts) = (new int[manager.VariableCount], new BigInteger[size]);
            for (int i = 0; i < total; i++)
            {
                heights[manager.levelOf[counted[i]]] = total - i;
            }
        }

        public BigInteger Sum(int set, int[] conditions) => Sum(set, conditions, total, MostSplits);

        /// <summary>Conditions that start at the root, as when all ask whose turn it is, are split there: below, they may be local.</summary>
        private BigInteger Sum(int set, int[] conditions, int height, int splits)
        {
            conditions = Array.FindAll(conditions, condition => condition != 0 && set != 0);
            int top = conditions.Append(set).MaxBy(Height), level = manager.Level(top);
            if (top <= 1 || splits == 0 || 2 * conditions.Count(condition => manager.Level(condition) == level) <= conditions.Length + 1)
            {
                return conditions.Length == 0 ? BigInteger.Zero : Sweep(set, conditions, height);
            }

            return (Half(manager.Low) + Half(manager.High)) << (height - Height(top));

            BigInteger Half(Func<int, int> branch)
            {
                int Cofactor(int edge) => manager.Level(edge) == level ? branch(edge) : edge;
                return Sum(Cofactor(set), Array.ConvertAll(conditions, Cofactor), Height(top) - 1, splits - 1);
            }
        }

        private BigInteger Sweep(int set, int[] conditions, int start)
        {
            // A cut through the set, moved downwards: its edges, each with the number of assignments above it that lead there.
            Dictionary<int, BigInteger> cut = [];
            PriorityQueue<int, int> highestFirst = new();
            Reach(set, BigInteger.One, start);
            BigInteger sum = conditions.Contains(1) ? conditions.Count(condition => condition == 1) * Count(set, start) : BigInteger.Zero;
            foreach (int condition in conditions.Where(condition => condition > 1).OrderBy(manager.Level))
            {
                int height = Height(condition);
                while (highestFirst.TryPeek(out int edge, out _) && Height(edge) > height)
                {
                    cut.Remove(highestFirst.Dequeue(), out BigInteger weight);
                    Reach(manager.Low(edge), weight, Height(edge) - 1);
                    Reach(manager.High(edge), weight, Height(edge) - 1);
                }

                foreach ((int edge, BigInteger weight) in cut)
                {
                    sum += (weight >> (height - Height(edge))) * CountBoth(edge, condition, height);
                }

                if (pairs.Count > MostPairs)
                {
                    pairs.Clear();
                }
            }

            return sum;

            void Reach(int edge, BigInteger weight, int height)
            {
                if (edge != 0)
                {
                    manager.Budget.PollAt(++visits);
                    CollectionsMarshal.GetValueRefOrAddDefault(cut, edge, out bool isKnown) += weight << (height - Height(edge));
                    if (!isKnown)
                    {
                        highestFirst.Enqueue(edge, manager.Level(edge));
                    }
                }
            }
        }

        private int Height(int edge) =>
            edge <= 1 ? 0
            : heights[manager.Level(edge)] is > 0 and int height ? height
            : throw new ArgumentException("A diagram reads a variable that is not counted.");

        private BigInteger Count(int edge, int height)
        {
            if (edge <= 1)
            {
                return edge == 0 ? BigInteger.Zero : BigInteger.One << height;
            }

            Node* node = manager.nodes + (edge >> 1);
            int own = Height(edge);
            if (node->Stamp < firstStamp)
            {
                BigInteger sum = Count(node->Low, own - 1) + Count(node->High, own - 1);
                counts[used] = sum;
                node->Stamp = firstStamp + used++;
                manager.Budget.PollAt(++visits);
            }

            BigInteger count = counts[node->Stamp - firstStamp];
            return ((edge & 1) == 0 ? count : (BigInteger.One << own) - count) << (height - own);
        }

        private BigInteger CountBoth(int edge, int condition, int height)
        {
            if (edge == 0 || condition <= 1)
            {
                return condition == 0 ? BigInteger.Zero : Count(edge, height);
            }

            int own = Math.Max(Height(edge), Height(condition));

            // The dictionary folds a key's halves together, so the key is scrambled first, reversibly.
            ulong key = Pair(edge, condition) * 0x9E3779B97F4A7C15;
            if (!pairs.TryGetValue(key, out BigInteger count))
            {
                int level = Math.Min(manager.Level(edge), manager.Level(condition));
                manager.Split(edge, level, out int edge0, out int edge1);
                manager.Split(condition, level, out int condition0, out int condition1);
                pairs[key] = count = CountBoth(edge0, condition0, own - 1) + CountBoth(edge1, condition1, own - 1);
                manager.Budget.PollAt(++visits);
            }

            return count << (height - own);
        }
    }
}
