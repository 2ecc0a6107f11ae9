using System.Text;
using Spectre.Console;

namespace ExplicitCheck.Cli;

/// <summary>Standard output or standard error. Lines are coloured and wrapped only on a terminal.</summary>
internal sealed class Screen(Stream stream, bool isTerminal = false, bool hasColour = false, Func<int>? width = null)
{
    private const int BufferedCharacters = 1 << 14;
    private const int NarrowestColumn = 24;
    private const int ListWidth = 120;

    private readonly StringBuilder pending = new();
    private AnsiWriter? ansi;

    public bool IsTerminal => isTerminal;

    /// <summary>Asked each time, since a window can be resized. A file or a pipe has no limit.</summary>
    public int Width => width?.Invoke() is > 0 and int cells ? cells : int.MaxValue;

    public static Screen StandardOutput() => Standard(Console.OpenStandardOutput(), Console.IsOutputRedirected);

    public static Screen StandardError() => Standard(Console.OpenStandardError(), Console.IsErrorRedirected);

    /// <summary>What would be written to a file.</summary>
    public static string Capture(Action<Screen> write)
    {
        using var stream = new MemoryStream();
        var screen = new Screen(stream);
        write(screen);
        screen.Flush();
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public void WriteLine(string text = "") => WriteLine(new Line(text));

    public void WriteLine(Line line)
    {
        int start = pending.Length;
        Append(line);
        while (pending.Length > start && pending[^1] == ' ')
        {
            pending.Length--;
        }

        pending.Append('\n');
        if (pending.Length > BufferedCharacters)
        {
            Flush();
        }
    }

    /// <summary>Writes the body after the head, wrapped so that further rows start under the first.</summary>
    /// <param name="head">What stands before the first row.</param>
    /// <param name="body">The text to wrap.</param>
    /// <param name="margin">What stands before further rows, such as the guides of a tree.</param>
    public void WriteWrapped(Line head, Line body, Line? margin = null) => WriteWrapped(head, body, margin, Width - head.Width);

    /// <summary>The same for a list that may be very long, which is wrapped in a file or a pipe too.</summary>
    public void WriteList(Line head, Line body, Line? margin = null) =>
        WriteWrapped(head, body, margin, Width < int.MaxValue ? Width - head.Width : Math.Max(ListWidth - head.Width, ListWidth / 2));

    /// <summary>Replaces the row that the cursor is on, and stays there. For a terminal only.</summary>
    public void Overwrite(Line line)
    {
        pending.Append('\r');
        Append(line);
        pending.Append("\e[K");
        Flush();
    }

    /// <summary>Writes a document that has its own way of escaping text.</summary>
    public void WriteDocument(ReadOnlySpan<byte> utf8)
    {
        Flush();
        Send(utf8);
    }

    /// <summary>For what may be lost, because the result or the exit code still tells. False if it could not be written.</summary>
    public bool TryWrite(Action<Screen> write)
    {
        try
        {
            write(this);
            Flush();
            return true;
        }
        catch (OutputException)
        {
            return false;
        }
    }

    public void Flush()
    {
        if (pending.Length > 0)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(pending.ToString());
            pending.Clear();
            Send(bytes);
        }
    }

    private static Screen Standard(Stream stream, bool isRedirected) =>
        isRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb"
            ? new Screen(stream)
            : new Screen(stream, isTerminal: true, string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")), () => Console.WindowWidth);

    private void WriteWrapped(Line head, Line body, Line? margin, int room)
    {
        Line indent = new Line().Add(margin ?? new Line()).PadTo(head.Width);
        foreach (Line row in body.Wrap(Math.Max(room, NarrowestColumn)))
        {
            WriteLine(new Line().Add(head).Add(row));
            head = indent;
        }
    }

    private void Append(Line line)
    {
        foreach (Line.Piece piece in line.Pieces)
        {
            if (hasColour && piece.Style is { } style)
            {
                ansi ??= new AnsiWriter(new StringWriter(pending), new AnsiCapabilities { Ansi = true, ColorSystem = ColorSystem.Standard });
                ansi.Write(piece.Text, style);
            }
            else
            {
                pending.Append(piece.Text);
            }
        }
    }

    private void Send(ReadOnlySpan<byte> bytes)
    {
        try
        {
            stream.Write(bytes);
            stream.Flush();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // A terminal that has gone has no reader to mislead, and the run still has files to write.
            if (!isTerminal)
            {
                throw new OutputException("the output", exception.Message);
            }
        }
    }
}
