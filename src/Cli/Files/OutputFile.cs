using System.Text;

namespace ExplicitCheck.Cli;

/// <summary>A file that is written whole or not at all: the text goes to a neighbour first, which then takes its name.</summary>
internal sealed class OutputFile
{
    private readonly string path;

    /// <summary>Refuses now what would fail after hours of searching.</summary>
    /// <param name="name">As the user gave it.</param>
    /// <param name="input">A file that must not be overwritten.</param>
    public OutputFile(string name, string? input = null)
    {
        Name = name;
        path = string.IsNullOrEmpty(name) ? throw new UsageException("the name of an output file is empty") : Guard(() => Resolve(name));
        string? obstacle = Directory.Exists(path) ? "it is a directory"
            : !Directory.Exists(Path.GetDirectoryName(path)) ? "its directory does not exist"
            : File.Exists(input) && Guard(() => Resolve(input)) == path ? "it is the model"
            : null;
        if (obstacle is not null)
        {
            throw new OutputException(name, obstacle);
        }
    }

    public string Name { get; }

    public void Write(string text, bool overwrites = true) => Guard(() =>
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        if (!WriteToDevice(bytes))
        {
            Replace(bytes, overwrites);
        }

        return true;
    });

    private static bool IsDevice(string path) => path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);

    /// <summary>A link stays a link, and the file behind it is replaced.</summary>
    private static string Resolve(string name)
    {
        var file = new FileInfo(name);
        return IsDevice(file.FullName) || file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    /// <summary>A device or a named pipe must not be replaced. Both have no length, and a pipe cannot seek.</summary>
    private bool WriteToDevice(byte[] bytes)
    {
        if (new FileInfo(path) is not { Exists: true } file || (file.Length > 0 && !IsDevice(path)))
        {
            return false;
        }

        using var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (stream.CanSeek && !IsDevice(path))
        {
            return false;
        }

        stream.Write(bytes);
        return true;
    }

    private void Replace(byte[] bytes, bool overwrites)
    {
        string draft = Path.Combine(Path.GetDirectoryName(path)!, $".{Application.Name}-{Path.GetRandomFileName()}");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                stream.Write(bytes);
                stream.Flush(flushToDisk: true);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(path))
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(path));
            }

            File.Move(draft, path, overwrites);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new OutputException(Name, error is UnauthorizedAccessException ? "permission is denied" : error.Message);
        }
    }
}
