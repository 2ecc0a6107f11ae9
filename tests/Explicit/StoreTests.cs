using CsCheck;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Language;

namespace ExplicitCheck.Tests.Explicit;

/// <summary>The stores against the framework's own sets.</summary>
public class StoreTests
{
    private const string Seed = "0N0XIzNsQ0O2";

    private static readonly StateLayout OneWord = LayoutOf(bits: 63);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_store_numbers_keys_in_the_order_of_their_first_coming(bool usesVectors) =>
        Gen.OneOf(Gen.ULong[0, 50], Gen.ULong[0, long.MaxValue]).Array[0, 3000].Sample(
            keys =>
            {
                using var store = new StateStore(OneWord, hasNumbers: true, new Budget(), usesVectors: usesVectors);
                int[] numbers = new int[keys.Length];
                store.Add(keys, numbers);

                Assert.Equal(keys.Distinct(), Enumerable.Range(0, (int)store.Count).Select(number => store.KeyAt(number)));
                Assert.Equal(keys, numbers.Select(number => store.KeyAt(number)));
                Assert.Equal(numbers, keys.Select(key => store.Find([key])));
            },
            seed: Seed,
            iter: 30,
            threads: 1);

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void Threads_that_add_the_same_keys_store_each_once(bool hasNumbers, bool usesVectors)
    {
        const int Threads = 4, Keys = 300_000;
        using var store = new StateStore(OneWord, hasNumbers, new Budget(), Threads, usesVectors);
        ulong[] keys = [.. Enumerable.Range(0, Keys).Select(key => (ulong)key << 20)];
        int[][] numbers = [.. Enumerable.Range(0, Threads).Select(_ => new int[hasNumbers ? Keys : 0])];
        store.Expect(Threads);
        Workers.Run(Threads, thread => store.Add(keys, numbers[thread]));

        Assert.True(keys.SequenceEqual(Enumerable.Range(0, (int)store.Count).Select(number => store.KeyAt(number)).Order()));
        Assert.All(numbers, given => Assert.True(!hasNumbers || keys.SequenceEqual(given.Select(number => store.KeyAt(number)))));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Keys_that_threads_leave_pending_are_listed_once(int threads)
    {
        using var store = new StateStore(OneWord, hasNumbers: false, new Budget(), threads);
        var random = new Random(threads);
        ulong[][] keys = [.. Enumerable.Range(0, threads).Select(_ => Enumerable.Range(0, 400_000).Select(_ => (ulong)random.Next(900_000)).ToArray())];
        store.Expect(threads);
        Workers.Run(threads, thread =>
        {
            var pending = new PendingKeys(store);
            var recent = new RecentKeys(store, pending);
            foreach (ulong[] batch in keys[thread].Chunk(700 + (thread * 300)))
            {
                recent.Add(batch, []);
            }

            pending.LookUp();
            pending.List();
        });

        Assert.Equal(store.Visited, store.Count);
        Assert.True(keys.SelectMany(own => own).Distinct().Order().SequenceEqual(Enumerable.Range(0, (int)store.Count).Select(number => store.KeyAt(number)).Order()));
    }

    [Theory]
    [InlineData(true, 1, 2.0)]
    [InlineData(true, 3, 1.125)]
    [InlineData(false, 3, 1.5)]
    [InlineData(false, 4, 1.0)]
    public void A_nearly_full_table_moves_to_a_larger_one_without_loss(bool hasNumbers, int threads, double growth)
    {
        const int Buckets = 40_001;
        using var old = new KeyTable(Buckets, hasNumbers, usesVectors: true);
        using var larger = new KeyTable((long)(Buckets * growth), hasNumbers, usesVectors: true);
        var random = new Random(threads);
        ulong[] keys = [.. Enumerable.Range(0, (int)(old.Slots * 0.97)).Select(_ => (ulong)random.NextInt64()).Distinct()];
        nint[] slots = new nint[keys.Length];
        int[] fresh = new int[keys.Length];
        Assert.Equal(keys.Length, old.Insert(keys, slots, fresh));
        for (int i = 0; hasNumbers && i < keys.Length; i++)
        {
            KeyTable.NumberOf(slots[i]) = i + 1;
        }

        old.MoveTo(larger, threads);

        Assert.Equal(0, larger.Insert(keys, slots, fresh));
        Assert.True(!hasNumbers || slots.Select(slot => KeyTable.NumberOf(slot)).SequenceEqual(Enumerable.Range(1, keys.Length)));
    }

    [Fact]
    public void Stretches_hand_out_each_number_once_in_whatever_order_threads_ask() =>
        Gen.Select(Gen.Int[1, 6], Gen.Int[0, 500], Gen.Int[1, 40], Gen.Int).Sample(
            (workers, length, step, seed) =>
            {
                var stretches = new Stretches(workers, 7, 7 + length, step);
                var random = new Random(seed);
                List<int> taken = [];
                while (stretches.TryTake(Math.Min(random.Next(workers), random.Next(workers)), out long from, out long to))
                {
                    taken.AddRange(Enumerable.Range((int)from, (int)(to - from)));
                }

                Assert.Equal(Enumerable.Range(7, length), taken.Order());
            },
            seed: Seed,
            iter: 200,
            threads: 1);

    [Theory]
    [InlineData(64)]
    [InlineData(200)]
    [InlineData(700)]
    [InlineData(5000)]
    public void Wide_states_are_compressed_without_loss(int bits)
    {
        StateLayout layout = LayoutOf(bits);
        using var tree = new StateTree(layout, new Budget());
        var cursor = new TreeCursor(tree);
        var random = new Random(bits);
        Dictionary<string, ulong> keys = [];
        long[] values = new long[bits];
        int[] changing = [.. Enumerable.Range(0, 12).Select(_ => random.Next(bits))];
        for (int step = 0; step < 3000; step++)
        {
            values[changing[random.Next(changing.Length)]] ^= 1;
            ulong[] state = layout.Pack(values), decoded = new ulong[state.Length];
            ulong key = cursor.KeyOf(state);
            tree.Decode(key, decoded);
            keys.TryAdd(string.Join(' ', state), key);

            Assert.Equal(keys[string.Join(' ', state)], key);
            Assert.Equal(state, decoded);
            Assert.Equal(key, tree.Find(state));
            Assert.True(step % 3 == 0 || cursor.MoveTo(key).SequenceEqual(state));
        }
    }

    [Fact]
    public void Threads_that_intern_the_same_vectors_agree_on_their_numbers()
    {
        const int Threads = 4, Vectors = 50_000;
        using var interner = new Interner(width: 3, new Budget());
        int[][] numbers = new int[Threads][];
        Workers.Run(Threads, thread => numbers[thread] = [.. Enumerable.Range(0, Vectors).Select(i => interner.Intern([7, (ulong)i, 9]))]);

        Assert.Equal(Vectors, interner.Count);
        Assert.All(numbers, given => Assert.True(given.Select(number => (int)interner[number][1]).SequenceEqual(Enumerable.Range(0, Vectors))));
    }

    private static StateLayout LayoutOf(int bits) => new(Iis.Read($"var bit[1..{bits}] : bool = false; agent P {{ action a; }}"));
}
