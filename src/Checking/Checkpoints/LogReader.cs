using System.Runtime.InteropServices;
using MessagePack;

namespace ExplicitCheck.Checking;

/// <summary>Reads the records of a verified log, and gives their states in this release's layout.</summary>
/// <param name="store">Where the states will go, if that is in this process. Its tree takes the saved parts, which spares a second one.</param>
internal sealed class LogReader(LogFile log, Model model, StateLayout layout, Budget budget, StateStore? store = null) : IDisposable
{
    private readonly FileStream stream = log.OpenRead();
    private readonly long end = log.Entry.Length;
    private readonly byte[] header = new byte[LogWriter.HeaderBytes];
    private byte[] payload = [];
    private int length;
    private ulong[] saved = [];
    private Field[] fields = [];
    private StateCodec codec = new([]);
    private bool isOwnLayout;
    private SavedTree? tree;
    private StateTree? spareTree;
    private StateLoader? loader;

    /// <summary>Never a kind that only says how to read the states that follow.</summary>
    public RecordKind Kind { get; private set; }

    /// <summary>The states that the record is about.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<byte> Bytes => payload.AsSpan(0, length);

    /// <summary>The <see cref="StateRecords.SavedValues"/> for going on with the store.</summary>
    public int[]? SavedValues => spareTree is null ? tree?.Counts : null;

    private Span<ulong> Words => MemoryMarshal.Cast<byte, ulong>(payload.AsSpan(0, length));

    public bool MoveNext()
    {
        while (stream.Position < end)
        {
            stream.ReadExactly(header);
            var reader = new MessagePackReader(header);
            reader.ReadArrayHeader();
            (Kind, Count, length) = ((RecordKind)reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
            payload = payload.Length < length ? new byte[2 * length] : payload;
            stream.ReadExactly(payload, 0, length);
            switch (Kind)
            {
                case RecordKind.Layout:
                    ReadLayout();
                    break;
                case RecordKind.Tree:
                    ReadTree();
                    break;
                case RecordKind.Values:
                    budget.Poll();
                    tree!.Add(Count, Words);
                    break;
                case RecordKind.Keys:
                    tree!.Renumber(Words);
                    return true;
                case RecordKind.States or RecordKind.LevelEnd or RecordKind.Edges:
                    return true;
                default:
                    throw InternalErrorException.Unhandled(Kind);
            }
        }

        return false;
    }

    /// <summary>Adds a record's states to the store, and gives their numbers if it has numbers.</summary>
    public ReadOnlySpan<int> Load()
    {
        loader ??= new StateLoader(store!);
        return Kind == RecordKind.Keys && spareTree is null ? loader.AddKeys(Words) : loader.Add(States());
    }

    /// <summary>The words of a record of states, one state after the other.</summary>
    public ReadOnlySpan<ulong> States()
    {
        ReadOnlySpan<ulong> words = Kind == RecordKind.Keys ? Decode(Words) : codec.Read(Bytes, Count, ref saved);
        if (isOwnLayout)
        {
            return words;
        }

        ulong[] repacked = new ulong[Count * layout.Words];
        long[] values = new long[fields.Length];
        for (int state = 0; state < Count; state++)
        {
            for (int i = 0; i < fields.Length; i++)
            {
                values[i] = fields[i].Decode(words[(state * codec.Words) + fields[i].Word]);
            }

            layout.Pack(values, repacked.AsSpan(state * layout.Words));
        }

        return repacked;
    }

    public void Dispose()
    {
        stream.Dispose();
        spareTree?.Dispose();
    }

    private ReadOnlySpan<ulong> Decode(ReadOnlySpan<ulong> keys)
    {
        int width = codec.Words;
        saved = saved.Length < keys.Length * width ? new ulong[keys.Length * width] : saved;
        for (int i = 0; i < keys.Length; i++)
        {
            tree!.Tree.Decode(keys[i], saved.AsSpan(i * width));
        }

        return saved.AsSpan(0, keys.Length * width);
    }

    private void ReadTree()
    {
        int[] partStarts = MemoryMarshal.Cast<byte, int>(Bytes).ToArray();
        spareTree?.Dispose();
        spareTree = store is not null && isOwnLayout && partStarts.SequenceEqual(layout.PartStarts) ? null : new StateTree(partStarts, budget);
        tree = new SavedTree(spareTree ?? store!.Tree);
    }

    private void ReadLayout()
    {
        var reader = new MessagePackReader(payload.AsMemory(0, length));
        fields = new Field[Count];
        for (int i = 0; i < Count; i++)
        {
            fields[i] = new Field(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt64());
        }

        codec = new StateCodec(fields);
        isOwnLayout = fields.SequenceEqual(model.Variables.Select(variable => layout[variable]));
    }
}
