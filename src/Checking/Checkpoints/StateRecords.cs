namespace ExplicitCheck.Checking;

/// <summary>Appends a store's states to a log, in their order. Wide ones go as they are stored: keys, after the parts that those name.</summary>
internal sealed class StateRecords(LogWriter writer)
{
    private const int BlockWords = LogWriter.BlockBytes / sizeof(ulong);

    /// <summary>A reader may have to spell out all the states of a record.</summary>
    private readonly int statesPerRecord = Math.Clamp(32 * BlockWords / writer.Codec.Words, 1, 2 * BlockWords);

    private StateBatch packed = new(writer.Codec);
    private StateBatch next = new(writer.Codec);

    /// <summary>For each node of the store's tree, how many of its values the log holds under the store's own numbers. Null for none.</summary>
    public int[]? SavedValues { get; set; }

    public void Write(StateStore store, long from, long to)
    {
        if (store.Tree.Left is null)
        {
            WriteWords(store, from, to);
            return;
        }

        if (from < to)
        {
            WriteValues(store.Tree);
        }

        while (from < to && !writer.HasFailed)
        {
            writer.Keys(Take(store, ref from, to));
        }
    }

    private ReadOnlySpan<ulong> Take(StateStore store, ref long from, long to)
    {
        ReadOnlySpan<ulong> keys = store.KeysFrom(from, (int)Math.Min(to - from, statesPerRecord));
        from += keys.Length;
        return keys;
    }

    /// <summary>The search waits for this, so one of its threads packs the next record while the last one is written.</summary>
    private void WriteWords(StateStore store, long from, long to)
    {
        while ((from < to || packed.Count > 0) && !writer.HasFailed)
        {
            int workers = from < to && packed.Count > 0 ? Math.Clamp(store.Threads, 1, 2) : 1;
            Workers.Run(workers, worker =>
            {
                if (worker == 0 && packed.Count > 0)
                {
                    writer.States(packed.Count, packed.Bytes);
                    packed.Clear();
                }

                if (worker == workers - 1 && from < to)
                {
                    next.AddWords(Take(store, ref from, to));
                }
            });
            (packed, next) = (next, packed);
        }
    }

    private void WriteValues(StateTree tree)
    {
        if (SavedValues is null)
        {
            writer.Tree(tree.PartStarts);
            SavedValues = new int[tree.Nodes.Count];
        }

        foreach (TreeNode node in tree.Nodes)
        {
            for (ref int saved = ref SavedValues[node.Index]; saved < node.Values.Count;)
            {
                ReadOnlySpan<ulong> words = node.Values.From(saved, Math.Max(1, BlockWords / node.Width));
                writer.Values(node.Index, words);
                saved += words.Length / node.Width;
            }
        }
    }
}
