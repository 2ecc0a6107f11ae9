namespace ExplicitCheck.Cluster;

/// <summary>
/// One shard's rows of a <see cref="SignatureTable"/>. Rows are dealt out by what all the table's knowers see, which for
/// one knower is its local state. So states that look alike, however long the chain, meet in one shard.
/// </summary>
internal sealed class TableShare : IDisposable
{
    /// <summary>The evidence for a target has to fit in a message.</summary>
    private const int MostWordsOfEvidence = 1 << 23;

    private readonly int index;
    private readonly int width;
    private readonly Budget budget;
    private readonly View common;
    private readonly WordList representatives;
    private readonly ulong[] buffer;

    /// <param name="index">Its place among the search's tables.</param>
    public TableShare(int index, SignatureTable table, CompiledModel compiled, Budget budget)
    {
        (this.index, Table, this.budget, width) = (index, table, budget, compiled.Layout.Words);
        common = table.Targets.SelectMany(target => SpecProfile.Of(target.Formula).Knowledge).SeenByAll();
        Key = new Projection(compiled, common);
        representatives = new WordList(width, budget);
        buffer = table.NewBuffer();
    }

    public SignatureTable Table { get; }

    /// <summary>What decides the shard of a state's row.</summary>
    public Projection Key { get; }

    public int LaneOf(bool isDeadlock) => 1 + (2 * index) + (isDeadlock ? 1 : 0);

    public static (int Table, bool IsDeadlock) OfLane(int lane) => ((lane - 1) / 2, lane % 2 == 0);

    /// <summary>A row keeps the level of its first state, where a local search keeps the state's number.</summary>
    public void Record(int level, ReadOnlySpan<ulong> words, bool isDeadlock)
    {
        lock (buffer)
        {
            for (int start = 0; start < words.Length; start += width)
            {
                int rows = Table.Count;
                representatives.EnsureCapacity(rows + 1);
                Table.Record(level, words.Slice(start, width), isDeadlock, buffer);
                if (Table.Count > rows)
                {
                    words.Slice(start, width).CopyTo(representatives[rows]);
                }
            }

            Table.Tidy();
        }
    }

    /// <summary>See <see cref="IShard.Judge"/>.</summary>
    public List<Sighting> Judge(bool isFinished)
    {
        var valuation = new SignatureValuation(Table, isFinished, budget);
        int[] reached = [.. Table.Targets.Select(valuation.Earliest).Where(row => row >= 0)];
        if (reached.Length == 0)
        {
            return [];
        }

        Partition classes = Table.Classes(common, budget);
        HashSet<int> wanted = [.. reached.Select(row => classes[row])];
        int[] rows = [.. Enumerable.Range(0, Table.Count).Where(row => wanted.Contains(classes[row]))];
        int deadlock = Table.BitOf(new Deadlock())!.Value;
        return (long)rows.Length * width <= MostWordsOfEvidence
            ? [.. rows.Select(row => new Sighting(index, (int)Table.Representative(row), Table.Bit(row, deadlock), representatives[row].ToArray()))]
            : throw new LimitException("the evidence for a spec with several knowers is too large to send");
    }

    public void Dispose()
    {
        Table.Dispose();
        representatives.Dispose();
    }
}
