using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using MessagePack;

namespace ExplicitCheck.Checking;

/// <summary>Reads the records of a verified log, and gives their states in this release's layout.</summary>
internal sealed class LogReader(LogFile log, Model model, StateLayout layout) : IDisposable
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

    /// <summary>Never <see cref="RecordKind.Layout"/>.</summary>
    public RecordKind Kind { get; private set; }

    /// <summary>The states that the record is about.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<byte> Bytes => payload.AsSpan(0, length);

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
            if (Kind != RecordKind.Layout)
            {
                return true;
            }

            ReadLayout();
        }

        return false;
    }

    /// <summary>The words of a record of states, one state after the other.</summary>
    public ReadOnlySpan<ulong> States()
    {
        ReadOnlySpan<ulong> words = codec.Read(Bytes, Count, ref saved);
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

    public void Dispose() => stream.Dispose();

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
