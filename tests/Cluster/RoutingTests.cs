using ExplicitCheck.Cluster;
using ExplicitCheck.Explicit;
using ExplicitCheck.Tests.Agreement;
using Sharding = ExplicitCheck.Cluster.Sharding;

namespace ExplicitCheck.Tests.Cluster;

public class RoutingTests
{
    [Fact]
    public void The_filter_of_recent_words_drops_only_repeats()
    {
        foreach (int seed in Seeds.Take(5))
        {
            var random = new Random(seed);
            ulong[] distinct = [0, long.MaxValue, .. Words(random, 100_000, bits: 63)];
            ulong[] words = [.. distinct[..2], .. random.GetItems(distinct, 300_000)], fresh = new ulong[words.Length];

            int count = new RecentWords().AddAll(words, fresh);

            Assert.Equal(words.Distinct(), fresh[..count].Distinct());
            Assert.InRange(count, 1, words.Length * 3 / 4);
        }
    }

    [Fact]
    public async Task Dealt_words_reach_the_shards_that_they_reach_one_by_one()
    {
        foreach (int seed in Seeds.Take(20))
        {
            var random = new Random(seed);
            int shards = random.Next(1, 9), bits = random.Next(1, 63);
            ulong[] words = Words(random, random.Next(60_000), bits);
            var codec = new StateCodec([new Field(0, 0, bits, 0)]);

            List<ulong>[] dealt = await Received(codec, shards, outbox => Array.ForEach([.. words.Chunk(random.Next(1, 2000))], chunk => outbox.Route(chunk)));
            List<ulong>[] single = await Received(
                codec, shards, outbox => Array.ForEach(words, word => outbox.Add(Sharding.ShardOf(Sharding.Hash([word]), shards), Outbox.States, [word])));

            Assert.Equal(words.Length, dealt.Sum(shard => shard.Count));
            Assert.Equal(single, dealt);
        }
    }

    private static ulong[] Words(Random random, int count, int bits) => [.. Enumerable.Range(0, count).Select(_ => (ulong)random.NextInt64() >> (63 - bits))];

    private static async Task<List<ulong>[]> Received(StateCodec codec, int shards, Action<Outbox> send)
    {
        List<ulong>[] received = [.. Enumerable.Range(0, shards).Select(_ => new List<ulong>())];
        ulong[] buffer = [];
        var outbox = new Outbox(codec, shards, lanes: 1, memory: 0, (shard, _, parcel) =>
        {
            received[shard].AddRange(codec.Read(parcel.Bytes, parcel.Count, ref buffer));
            return Task.CompletedTask;
        });
        send(outbox);
        await outbox.Drain();
        return received;
    }
}
