using ExplicitCheck.Checking;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Cli;
using ExplicitCheck.Tests.Language;

namespace ExplicitCheck.Tests.Checkpoints;

/// <summary>Wide states are saved as keys and parts. A plain list of their values is the twin.</summary>
public class SavedTreeTests
{
    private const int Variables = 60;

    /// <summary>Each run has one of three layouts, may have stored parts of its own before it reads, and may write plain states as a cluster does.</summary>
    [Fact]
    public void Runs_that_add_to_one_log_in_turn_each_read_all_that_came_before()
    {
        foreach (int seed in Seeds.Take(12))
        {
            var random = new Random(seed);
            using var scratch = new Scratch();
            using var log = new LogFile(scratch.Folder, new LogEntry("0"));
            List<long[]> states = [];
            for (int run = 0, bits = 20; run < 8; run++, bits = random.Next(3) == 0 ? 20 * random.Next(1, 4) : bits)
            {
                Model model = Iis.Read($"var x[1..{Variables}] : 0..{(1L << bits) - 1} = 0; agent P {{ action a; }}");
                var layout = new StateLayout(model);
                using var store = new StateStore(layout, hasNumbers: true, new Budget());
                if (random.Next(3) == 0)
                {
                    new TreeCursor(store.Tree).KeyOf(layout.Pack(Some(random, 7777)));
                }

                var writer = new LogWriter(log, model, layout);
                var records = new StateRecords(writer) { SavedValues = run == 0 ? null : Read(log, model, store, states) };
                long[][] more = [.. Enumerable.Range(states.Count, 200).Select(number => Some(random, number))];
                new StateLoader(store).Add([.. more.SelectMany(values => layout.Pack(values))]);
                if (random.Next(4) == 0)
                {
                    var batch = new StateBatch(writer.Codec);
                    Array.ForEach(more, values => batch.Add(layout.Pack(values)));
                    writer.States(batch.Count, batch.Bytes);
                }
                else
                {
                    records.Write(store, states.Count, store.Count);
                }

                writer.Mark(default);
                states.AddRange(more);
            }
        }
    }

    private static long[] Some(Random random, int number) => [number, .. Enumerable.Range(1, Variables - 1).Select(_ => random.Next(12) / 11L)];

    private static int[]? Read(LogFile log, Model model, StateStore store, List<long[]> expected)
    {
        using LogReader loading = new(log, model, store.Layout, new Budget(), store), spelling = new(log, model, store.Layout, new Budget());
        List<ulong> words = [];
        while (loading.MoveNext() && spelling.MoveNext())
        {
            loading.Load();
            words.AddRange(spelling.States());
        }

        Assert.True(words.SequenceEqual(expected.SelectMany(values => store.Layout.Pack(values))));
        Assert.True(Enumerable.Range(0, (int)store.Count).SelectMany(number => store.Values(number)).SequenceEqual(expected.SelectMany(values => values)));
        return loading.SavedValues;
    }
}
