using System.Buffers;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using MessagePack;

namespace ExplicitCheck.Checking;

/// <summary>The records of a log. The numbers are part of the format.</summary>
internal enum RecordKind
{
    Layout = 0,
    States = 1,
    LevelEnd = 2,
    Edges = 3,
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
    public void States(int count, ReadOnlySpan<byte> bytes)
    {
        if (!hasLayout)
        {
            hasLayout = true;
            Layout();
        }

        Record(RecordKind.States, count, bytes);
    }

    public void LevelEnd() => Record(RecordKind.LevelEnd, 0, []);

    public void Edges(int states, ReadOnlySpan<byte> bytes) => Record(RecordKind.Edges, states, bytes);

    public void Mark(SearchPosition position)
    {
        Spill();
        log.Mark(position);
    }

    /// <summary>Nothing after the last mark will count.</summary>
    public void Abandon() => log.Fail("a record could not be put together");

    private void Layout()
    {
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
