using System.Buffers;
using System.IO.Hashing;
using MessagePack;

namespace ExplicitCheck.Checking;

/// <summary>How much of a search's log counts, and how far the search had come with it.</summary>
internal sealed record LogEntry(string Key, long Length = 0, ulong Checksum = 0, SearchPosition Position = default);

/// <summary>The one file of a checkpoint that is ever replaced. <c>docs/large/checkpoints.md</c> gives its format.</summary>
/// <param name="Model">A <see cref="Fingerprint"/>, and so is <paramref name="Specs"/>.</param>
internal sealed record Manifest(string Model, string Specs, string Reduction, IReadOnlyList<LogEntry> Logs)
{
    public const int Format = 2;

    private const string Magic = "ExplicitCheck checkpoint";

    /// <exception cref="InvalidDataException">The message says why the bytes are no manifest that can be read.</exception>
    public static Manifest Read(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            var reader = new MessagePackReader(bytes);
            if (reader.ReadString() != Magic)
            {
                throw new InvalidDataException("this is no checkpoint, or a damaged one");
            }

            if (reader.ReadInt32() is (< 1 or > Format) and int format)
            {
                throw new InvalidDataException($"the checkpoint has format {format}, and this release reads formats 1 to {Format}");
            }

            byte[] body = reader.ReadBytes()?.ToArray() ?? [];
            return reader.ReadUInt64() == XxHash3.HashToUInt64(body) && reader.End
                ? ReadBody(new MessagePackReader(body))
                : throw new InvalidDataException("the checkpoint is damaged: its checksum does not match");
        }
        catch (Exception exception) when (exception is MessagePackSerializationException or EndOfStreamException or OverflowException)
        {
            throw new InvalidDataException("the checkpoint is damaged: it is cut short or malformed", exception);
        }
    }

    public ReadOnlyMemory<byte> Write()
    {
        ArrayBufferWriter<byte> body = new(), whole = new();
        var writer = new MessagePackWriter(body);
        writer.Write(Model);
        writer.Write(Specs);
        writer.Write(Reduction);
        writer.WriteArrayHeader(Logs.Count);
        foreach (LogEntry log in Logs)
        {
            writer.WriteArrayHeader(6);
            writer.Write(log.Key);
            writer.Write(log.Length);
            writer.Write(log.Checksum);
            writer.Write(log.Position.Next);
            writer.Write(log.Position.Transitions);
            writer.Write(log.Position.Deadlocks);
        }

        writer.Flush();
        writer = new MessagePackWriter(whole);
        writer.Write(Magic);
        writer.Write(Format);
        writer.Write(body.WrittenSpan);
        writer.Write(XxHash3.HashToUInt64(body.WrittenSpan));
        writer.Flush();
        return whole.WrittenMemory;
    }

    private static Manifest ReadBody(MessagePackReader reader)
    {
        List<LogEntry> logs = [];
        var manifest = new Manifest(reader.ReadString()!, reader.ReadString()!, reader.ReadString()!, logs);
        for (int left = reader.ReadArrayHeader(); left > 0; left--)
        {
            reader.ReadArrayHeader();

            // The key becomes a part of a file's name.
            string key = reader.ReadString() is string text && text.All(char.IsAsciiHexDigit) ? text : throw new MessagePackSerializationException();
            logs.Add(
                new LogEntry(key, reader.ReadInt64(), reader.ReadUInt64(), new SearchPosition(reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64())));
        }

        return manifest;
    }
}
