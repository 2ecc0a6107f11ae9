using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace ExplicitCheck.Formats;

/// <summary>Turns a file, as people's editors save it, into the plain text that every reader expects.</summary>
internal static class SourceFiles
{
    private const int WesternCodePage = 1252;

    /// <summary>How much of a file is examined to tell UTF-16 that has no byte-order mark.</summary>
    private const int SampleBytes = 4096;

    public static SourceText Load(string path)
    {
        try
        {
            return Directory.Exists(path) ? throw Refusal(path, "this is a directory, not a file") : Decode(path, ReadBytes(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw Refusal(path, error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "there is no such file",
                UnauthorizedAccessException => "permission to read the file is denied",
                ArgumentException => "this is not a file name",
                _ => $"the file cannot be read: {error.Message}",
            });
        }
    }

    public static SourceText Decode(string name, ReadOnlySpan<byte> bytes)
    {
        string text = EncodingOf(bytes).GetString(bytes);
        return text.Contains('\0') ? throw Refusal(name, "this is a binary file, not text") : Clean(new SourceText(name, text));
    }

    /// <summary>Makes every line end a line feed and every kind of space a plain one, and drops marks that have no width.</summary>
    public static SourceText Clean(SourceText source)
    {
        string text = source.Text;
        if (text.Length > InputLimits.FileBytes)
        {
            throw TooLarge(source.Name);
        }

        if (Ascii.IsValid(text) && text.AsSpan().IndexOfAny('\r', '\u001A') < 0)
        {
            return source;
        }

        var clean = new StringBuilder(text.Length);
        for (int i = 0; i < text.Length; i++)
        {
            switch (text[i])
            {
                case '\r' when i + 1 < text.Length && text[i + 1] == '\n':
                case '\uFEFF' or '\u200B' or '\u2060' or '\u00AD' or '\u200E' or '\u200F':
                case '\u001A' when i + 1 == text.Length:
                    break;
                case '\r' or '\u0085' or '\u2028' or '\u2029':
                    clean.Append('\n');
                    break;
                default:
                    clean.Append(text[i] > '\u007F' && char.IsWhiteSpace(text[i]) ? ' ' : text[i]);
                    break;
            }
        }

        return clean.Equals(text.AsSpan()) ? source : new SourceText(source.Name, clean.ToString());
    }

    /// <summary>The bytes of the source's file with other numbers in it, and all else as it was saved. Null if the file has changed since.</summary>
    /// <param name="numbers">In the order of the text. Each replaces a stretch that starts and ends with a digit.</param>
    public static byte[]? WithNumbers(SourceText source, IEnumerable<(int Offset, int Length, string Text)> numbers)
    {
        ReadOnlySpan<byte> bytes = ReadBytes(source.Name);
        if (Decode(source.Name, bytes).Text != source.Text)
        {
            return null;
        }

        // Decoding and cleaning neither add nor drop a digit, so the n-th of the text is the n-th of the file.
        Encoding encoding = EncodingOf(bytes);
        int width = encoding.GetByteCount("0"), inText = 0, inFile = 0;
        var result = new ArrayBufferWriter<byte>();
        foreach (var (offset, length, text) in numbers)
        {
            int start = After(bytes, inFile, Digits(inText, offset + 1)) - width;
            result.Write(bytes[inFile..start]);
            result.Write(encoding.GetBytes(text));
            (inText, inFile) = (offset + length, After(bytes, start, Digits(offset, offset + length)));
        }

        return [.. result.WrittenSpan, .. bytes[inFile..]];

        int Digits(int from, int to) => source.Text[from..to].Count(char.IsAsciiDigit);

        int After(ReadOnlySpan<byte> file, int at, int digits)
        {
            for (; digits > 0; at += width)
            {
                digits -= encoding.GetString(file.Slice(at, width)) is [>= '0' and <= '9'] ? 1 : 0;
            }

            return at;
        }
    }

    private static ReadOnlySpan<byte> ReadBytes(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        long expected = file.CanSeek ? file.Length : 0;
        if (expected > InputLimits.FileBytes)
        {
            throw TooLarge(path);
        }

        // A pipe or a device has no length, so the limit is also kept while reading.
        var bytes = new ArrayBufferWriter<byte>((int)expected + SampleBytes);
        for (int read; (read = file.Read(bytes.GetSpan(SampleBytes))) > 0;)
        {
            bytes.Advance(read);
            if (bytes.WrittenCount > InputLimits.FileBytes)
            {
                throw TooLarge(path);
            }
        }

        return bytes.WrittenSpan;
    }

    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        _ when IsMostlyZero(bytes, first: 1) => Encoding.Unicode,
        _ when IsMostlyZero(bytes, first: 0) => Encoding.BigEndianUnicode,
        _ when Utf8.IsValid(bytes) => Encoding.UTF8,

        // The syntax of every format is ASCII, so a wrong guess at the code page garbles only comments and names.
        _ => CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!,
    };

    /// <summary>Whether most of every second byte are zero, as in UTF-16 text that is mainly ASCII.</summary>
    private static bool IsMostlyZero(ReadOnlySpan<byte> bytes, int first)
    {
        int length = Math.Min(bytes.Length, SampleBytes), zeros = 0;
        for (int i = first; i < length; i += 2)
        {
            zeros += bytes[i] == 0 ? 1 : 0;
        }

        return zeros > length / 4;
    }

    private static InputException TooLarge(string name) => Refusal(name, $"the file is larger than the limit of {InputLimits.FileBytes >> 20} MB");

    private static InputException Refusal(string name, string cause) => new(new SourceText(name, "").At(0).Error(cause));
}
