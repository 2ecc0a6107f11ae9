using ExplicitCheck.Explicit;

namespace ExplicitCheck.Checking;

/// <summary>Appends a store's states to a log, in their order. Wide ones go as they are stored: keys, after the parts that those name.</summary>
internal sealed class StateRecords(LogWriter writer)
{
    private const int BlockWords = LogWriter.BlockBytes / sizeof(ulong);

    private readonly StateBatch batch = new(writer.Codec);

    /// <summary>A reader may have to spell out all the states of a record.</summary>
    private readonly int statesPerRecord = Math.Clamp(32 * BlockWords / writer.Codec.Words, 1, 2 * BlockWords);

    /// <summary>For each node of the store's tree, how many of its values the log holds under the store's own numbers. Null for none.</summary>
    public int[]? SavedValues { get; set; }

    public void Write(StateStore store, long from, long to)
    {
        bool isWide = store.Tree.Left is not null;
        if (isWide && from < to)
        {
            WriteValues(store.Tree);
        }

        while (from < to && !writer.HasFailed)
        {
            ReadOnlySpan<ulong> keys = store.KeysFrom(from, (int)Math.Min(to - from, statesPerRecord));
            from += keys.Length;
            if (isWide)
            {
                writer.Keys(keys);
                continue;
            }

            batch.AddWords(keys);
            writer.States(batch.Count, batch.Bytes);
            batch.Clear();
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
