using System.Numerics;
using ExplicitCheck.Models;
using ExplicitCheck.Symbolic;

namespace ExplicitCheck.Tests.Symbolic;

public class KernelTests
{
    private const int Variables = 6;
    private const int Rows = 1 << Variables;

    [Fact]
    public void Every_pair_of_functions_of_three_variables_combines_as_its_truth_tables()
    {
        using BddManager manager = WithBlocks(3, 1);
        Bdd[] all = [.. Enumerable.Range(0, 256).Select(table => FromTable(manager, (ulong)table, 3))];
        Assert.Equal(256, all.Distinct().Count());
        for (int f = 0; f < 256; f++)
        {
            for (int g = 0; g < 256; g++)
            {
                Assert.True(all[f & g] == (all[f] & all[g]) && all[f | g] == (all[f] | all[g]) && all[f ^ g] == (all[f] ^ all[g]));
                Assert.True(all[f & ~g] == all[f] - all[g] && (f & g) != 0 == all[f].Intersects(all[g]));
                Assert.True(all[(f & g) | (~f & (f * 7) & 255)] == all[f].Select(all[g], all[(f * 7) & 255]));
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Random_operations_match_truth_tables_through_collections_and_sifting(int seed)
    {
        var random = new Random(seed);
        using BddManager manager = WithBlocks(Variables, 1), other = WithBlocks(Variables, 1);
        (Bdd Diagram, ulong Table)[] pool = [.. Enumerable.Range(0, 12).Select(_ => Fresh())];
        for (int round = 1; round <= 3000; round++)
        {
            var (f, a) = pool[random.Next(pool.Length)];
            var (g, b) = pool[random.Next(pool.Length)];
            var (h, c) = pool[random.Next(pool.Length)];
            int mask = random.Next(Rows);
            int[] targets = [.. Enumerable.Range(0, Variables).Select(_ => random.Next(Variables))];
            Bdd cube = manager.Cube(Enumerable.Range(0, Variables).Where(variable => Bit(mask, variable)));
            (Bdd diagram, ulong table) = random.Next(9) switch
            {
                0 => (f ^ g, a ^ b),
                1 => (f.Select(g, !h), (a & b) | (~a & ~c)),
                2 => (f.Exists(cube), Exists(a, mask)),
                3 => (f.AndExists(g, cube), Exists(a & b, mask)),
                4 => (f.Restrict(g) & g, a & b),
                5 => (f.Rename(manager.NewRenaming(targets.Index())),
                    Table(row => Bit(a, targets.Index().Sum(pair => Bit(row, pair.Item) ? 1 << pair.Index : 0)))),
                6 => (manager.Import(other.Export(other.Import(manager.Export(f)))), a),
                _ => Fresh(),
            };
            Assert.Equal(table, Table(row => manager.Evaluate(diagram, variable => Bit(row, variable))));
            Assert.Equal(FromTable(manager, table, Variables), diagram);
            Assert.Equal(BitOperations.PopCount(table), diagram.Count(manager.Cube(Enumerable.Range(0, Variables))));
            Assert.Equal(Enumerable.Range(0, Variables).Where(variable => Exists(table, 1 << variable) != table), diagram.Support().Order());
            Assert.Equal(
                BitOperations.PopCount(table & b) + BitOperations.PopCount(Table(row => Bit(table, row) && (row & mask) == mask)),
                manager.CountEach(diagram, [g, cube], manager.Cube(Enumerable.Range(0, Variables))));
            pool[random.Next(pool.Length)] = (diagram, table);
            if (round % 300 == 0)
            {
                (round % 600 == 0 ? (Action)manager.Reorder : manager.Collect)();
            }
        }

        (Bdd, ulong) Fresh()
        {
            ulong table = (ulong)(random.NextInt64() & (random.NextInt64() << 1));
            return (FromTable(manager, table, Variables), table);
        }
    }

    [Fact]
    public void Images_and_closures_match_a_search_of_the_graph()
    {
        const int Bits = 6;
        var random = new Random(3);
        using BddManager manager = WithBlocks(Bits, 2);
        for (int round = 0; round < 150; round++)
        {
            List<(int From, int To)> edges = [];
            RelationUnion union = manager.NewUnion(Enumerable.Range(0, random.Next(1, 7)).Select(_ => RandomRelation(edges)));
            ulong start = 1UL << random.Next(Rows) | 1UL << random.Next(Rows), within = (ulong)(random.NextInt64() | (random.NextInt64() << 1));
            foreach (Direction direction in Enum.GetValues<Direction>())
            {
                ulong closure = start;
                for (int i = 0; i < Rows; i++)
                {
                    closure |= After(closure) & within;
                }

                Assert.Equal(Set(After(within)), manager.Step(Set(within), union, direction, manager.True));
                Assert.Equal(Set(closure), manager.Saturate(Set(start), union, direction, Set(within)));

                ulong After(ulong set) => edges.Select(edge => direction == Direction.Forward ? edge : (From: edge.To, To: edge.From))
                    .Aggregate(0UL, (sum, edge) => Bit(set, edge.From) ? sum | (1UL << edge.To) : sum);
            }

            if (round % 50 == 25)
            {
                manager.Reorder();
            }
        }

        Bdd Values(int state, int mask, int copy) =>
            manager.Assignment(Enumerable.Range(0, Bits).Where(bit => Bit(mask, bit)).Select(bit => ((2 * bit) + copy, Bit(state, bit))));

        Bdd Set(ulong states) => manager.Any(Enumerable.Range(0, Rows).Where(state => Bit(states, state)).Select(state => Values(state, Rows - 1, 0)));

        Relation RandomRelation(List<(int, int)> edges)
        {
            int written = random.Next(Rows) & random.Next(Rows);
            Bdd pairs = manager.False;
            for (int i = 0; i < 2; i++)
            {
                int read = random.Next(Rows) & random.Next(Rows), before = random.Next(Rows), fixedBits = written & ~(1 << random.Next(12)), to =
                    random.Next(Rows);
                pairs |= Values(before, read, 0) & Values(to, fixedBits, 1);
                edges.AddRange(
                    from source in Enumerable.Range(0, Rows)
                    from target in Enumerable.Range(0, Rows)
                    where ((source ^ before) & read) == 0 && ((target ^ to) & fixedBits) == 0 && ((source ^ target) & ~written) == 0
                    select (source, target));
            }

            return new Relation(pairs, Values(Rows - 1, written, 0));
        }
    }

    [Fact]
    public void Sifting_finds_the_linear_order_of_a_comparator_and_keeps_blocks_whole()
    {
        using BddManager manager = WithBlocks(20, 2);
        Bdd equal = Comparator(manager, 10, 2);
        Assert.True(equal.Size() > 2000);
        manager.Reorder();
        Assert.InRange(equal.Size(), 1, 40);
        Assert.Equal(Comparator(manager, 10, 2), equal);
        Assert.All(Enumerable.Range(0, 20), block => Assert.Equal(manager.LevelOf(2 * block) + 1, manager.LevelOf((2 * block) + 1)));
    }

    [Fact]
    public void A_saturation_survives_collections_and_reordering()
    {
        const int Bits = 13;
        using var manager = new BddManager(new Budget(), collectFrom: 500) { ReordersItself = true };
        int[] bits = [.. Enumerable.Range(0, 2 * Bits).Select(_ => manager.NewBlock(2))];
        RelationUnion flips = manager.NewUnion(Enumerable.Range(0, Bits).Select(i => new Relation(
            (manager.Variable(bits[i]) ^ manager.Variable(bits[i] + 1)) & (manager.Variable(bits[i + Bits]) ^ manager.Variable(bits[i + Bits] + 1)),
            manager.Cube([bits[i], bits[i + Bits]]))));
        Bdd reached = manager.Saturate(manager.Assignment(bits.Select(bit => (bit, false))), flips, Direction.Forward, manager.True);
        Assert.True(manager.Collections > 0);
        Assert.Equal(Comparator(manager, Bits, 2), reached);
    }

    [Fact]
    public void A_very_deep_diagram_does_not_overflow_the_stack_and_counts_exactly()
    {
        const int Depth = 100_000;
        using BddManager manager = WithBlocks(Depth, 1);
        Bdd even = manager.Cube(Enumerable.Range(0, Depth / 2).Select(i => 2 * i)), odd = manager.Cube(Enumerable.Range(0, Depth / 2).Select(i => (2 * i) + 1));
        Bdd both = even & odd;
        manager.Collect();
        Assert.Equal(Depth, both.Size());
        Assert.Equal(odd, both.Exists(even));
        Assert.Equal((BigInteger.One << Depth) - 1, (!both).Count(both));
    }

    [Fact]
    public void Limits_stop_an_operation_and_leave_the_manager_usable()
    {
        using BddManager manager = WithBlocks(60, 1);
        Assert.Null(manager.Within(10_000, () => Comparator(manager, 30, 1)));
        Assert.Equal(8, Comparator(manager, 3, 1).Count(manager.Cube(Enumerable.Range(0, 6))));

        using var hurried = new BddManager(new Budget(timeout: TimeSpan.Zero));
        hurried.NewBlock(60);
        Assert.Throws<LimitException>(() => Comparator(hurried, 30, 1));
    }

    [Fact]
    public void A_block_added_on_top_leaves_functions_as_they_were()
    {
        using BddManager manager = WithBlocks(8, 1);
        Bdd before = Comparator(manager, 4, 1);
        Assert.Equal(0, manager.LevelOf(manager.NewBlock(2, above: 0)));
        Assert.Equal(Comparator(manager, 4, 1), before);
    }

    private static Bdd Comparator(BddManager manager, int bits, int stride) =>
        manager.All(Enumerable.Range(0, bits).Select(i => manager.Variable(stride * i).Iff(manager.Variable(stride * (i + bits)))));

    private static BddManager WithBlocks(int count, int size)
    {
        var manager = new BddManager(new Budget());
        for (int i = 0; i < count; i++)
        {
            manager.NewBlock(size);
        }

        return manager;
    }

    private static bool Bit(ulong bits, int index) => ((bits >> index) & 1) != 0;

    private static bool Bit(int bits, int index) => Bit((ulong)bits, index);

    private static ulong Table(Func<int, bool> isTrue) => Enumerable.Range(0, Rows).Aggregate(0UL, (table, row) => isTrue(row) ? table | (1UL << row) : table);

    private static ulong Exists(ulong table, int mask) =>
        Table(row => Enumerable.Range(0, Rows).Any(other => ((row ^ other) & ~mask) == 0 && Bit(table, other)));

    private static Bdd FromTable(BddManager manager, ulong table, int variables) =>
        manager.Any(Enumerable.Range(0, 1 << variables).Where(row => Bit(table, row))
            .Select(row => manager.Assignment(Enumerable.Range(0, variables).Select(variable => (variable, Bit(row, variable))))));
}
