using System.IO.Hashing;
using Microsoft.Win32.SafeHandles;

namespace ExplicitCheck.Checking;

/// <summary>A file that only grows. What lies past the length in the manifest was never saved, and is written over.</summary>
internal sealed class LogFile(string directory, LogEntry saved) : IDisposable
{
    public const string Extension = ".search";

    private const int BlockBytes = 1 << 20;

    private XxHash3 hash = new();
    private XxHash3? hashAtEntry;
    private SafeFileHandle? file;
    private long length = saved.Length;
    private volatile LogEntry entry = saved;

    public string Path { get; } = System.IO.Path.Combine(directory, $"{saved.Key}{Extension}");

    /// <summary>The latest point from which the search can go on.</summary>
    public LogEntry Entry => entry;

    /// <summary>Why nothing more can be written, such as a full disk.</summary>
    public string? Failure { get; private set; }

    /// <summary>A file that grows past what the system allows gives an exception about an argument.</summary>
    public static bool IsRefusal(Exception exception) => exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    public static string CauseOf(Exception refusal) => refusal is ArgumentOutOfRangeException ? "the file is too large" : refusal.Message.TrimEnd('.');

    /// <exception cref="InvalidDataException">The file is not what the manifest says.</exception>
    public void Verify()
    {
        if (length == 0)
        {
            return;
        }

        using FileStream stream = File.Exists(Path) ? OpenRead() : throw new InvalidDataException("the checkpoint is damaged: this file is missing");
        if (stream.Length < length)
        {
            throw new InvalidDataException($"the checkpoint is damaged: this file is cut short, to {stream.Length} of {length} bytes");
        }

        byte[] block = new byte[BlockBytes];
        for (long left = length; left > 0; left -= BlockBytes)
        {
            Span<byte> part = block.AsSpan(0, (int)Math.Min(left, BlockBytes));
            stream.ReadExactly(part);
            hash.Append(part);
        }

        hashAtEntry = hash.GetCurrentHashAsUInt64() == entry.Checksum
            ? hash.Clone()
            : throw new InvalidDataException("the checkpoint is damaged: the checksum of this file does not match");
    }

    public FileStream OpenRead() => new(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    /// <summary>Does nothing after a <see cref="Failure"/>.</summary>
    public void Append(ReadOnlySpan<byte> bytes)
    {
        try
        {
            if (Failure is null)
            {
                RandomAccess.Write(file ??= File.OpenHandle(Path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite), bytes, length);
                hash.Append(bytes);
                length += bytes.Length;
            }
        }
        catch (Exception exception) when (IsRefusal(exception))
        {
            Failure = CauseOf(exception);
            Shorten();
        }
    }

    /// <summary>Makes all that has been appended a part of the next save.</summary>
    public void Mark(SearchPosition position)
    {
        if (Failure is null)
        {
            hashAtEntry = hash.Clone();
            entry = entry with { Length = length, Checksum = hash.GetCurrentHashAsUInt64(), Position = position };
        }
    }

    /// <summary>Forgets what has been appended since the last mark.</summary>
    public void Rewind() => (length, hash) = (entry.Length, hashAtEntry?.Clone() ?? new XxHash3());

    /// <summary>Waits until what has been written is on the disk. Any thread may call it.</summary>
    public void Flush()
    {
        if (file is not null)
        {
            Disk.Sync(file);
        }
    }

    public void Dispose()
    {
        Shorten();
        file?.Dispose();
    }

    private void Shorten()
    {
        try
        {
            if (file is not null)
            {
                RandomAccess.SetLength(file, entry.Length);
            }
        }
        catch (Exception exception) when (IsRefusal(exception))
        {
            // The bytes past the entry only take up room.
        }
    }
}
