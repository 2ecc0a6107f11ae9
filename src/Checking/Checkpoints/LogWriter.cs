using System.Buffers;
using System.Runtime.InteropServices;
using MessagePack;

namespace ExplicitCheck.Checking;

/// <summary>The records of a log. The numbers are part of the format.</summary>
internal enum RecordKind
{
    Layout = 0,
    States = 1,
    LevelEnd = 2,
    Edges = 3,
    Tree = 4,
    Values = 5,
    Keys = 6,
}

/// <summary>Appends a search's records to its log.</summary>
internal sealed class LogWriter(LogFile log, Model model, StateLayout layout)
{
    /// <summary>About the size of a record, and of a write.</summary>
    public const int BlockBytes = 1 << 18;

    /// <summary>An array of the kind, a count and the length of what follows, the last two at full width.</summary>
    public const int HeaderBytes = 12;

    private readonly ArrayBufferWriter<byte> buffer = new();
    private bool hasLayout;

    public StateCodec Codec { get; } = new(model, layout);

    public bool HasFailed => log.Failure is not null;

    /// <summary>Appends the contents of a <see cref="StateBatch"/>.</summary>
    public void States(int count, ReadOnlySpan<byte> bytes) => Record(RecordKind.States, count, bytes);

    /// <summary>Starts a <see cref="StateTree"/> that has no values yet.</summary>
    public void Tree(IReadOnlyList<int> partStarts) => Record(RecordKind.Tree, partStarts.Count - 1, MemoryMarshal.AsBytes<int>([.. partStarts]));

    /// <summary>Appends the next values of a node of the tree.</summary>
    public void Values(int node, ReadOnlySpan<ulong> words) => Record(RecordKind.Values, node, MemoryMarshal.AsBytes(words));

    public void Keys(ReadOnlySpan<ulong> keys) => Record(RecordKind.Keys, keys.Length, MemoryMarshal.AsBytes(keys));

    public void LevelEnd() => Record(RecordKind.LevelEnd, 0, []);

    public void Edges(int states, ReadOnlySpan<byte> bytes) => Record(RecordKind.Edges, states, bytes);

    public void Mark(SearchPosition position)
    {
        Spill();
        log.Mark(position);
    }

    private void Layout()
    {
        hasLayout = true;
        var fields = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(fields);
        foreach (Field field in model.Variables.Select(variable => layout[variable]))
        {
            writer.Write(field.Word);
            writer.Write(field.Shift);
            writer.Write(field.Bits);
            writer.Write(field.Low);
        }

        writer.Flush();
        Record(RecordKind.Layout, model.Variables.Count, fields.WrittenSpan);
    }

    private void Record(RecordKind kind, int count, ReadOnlySpan<byte> bytes)
    {
        if (!hasLayout && kind is RecordKind.States or RecordKind.Tree or RecordKind.Keys)
        {
            Layout();
        }

        var writer = new MessagePackWriter(buffer);
        writer.WriteArrayHeader(3);
        writer.Write((int)kind);
        writer.WriteInt32(count);
        writer.WriteInt32(bytes.Length);
        writer.Flush();
        if (buffer.WrittenCount + bytes.Length < BlockBytes)
        {
            buffer.Write(bytes);
            return;
        }

        Spill();
        log.Append(bytes);
    }

    private void Spill()
    {
        log.Append(buffer.WrittenSpan);
        buffer.ResetWrittenCount();
    }
}
