using System.Text;

namespace ExplicitCheck.Cli;

/// <summary>A file that is written whole or not at all: the text goes to a neighbour first, which then takes its name.</summary>
/// <remarks>A link stays a link, and the file behind it is replaced.</remarks>
internal sealed class OutputFile
{
    private readonly string path;

    /// <summary>Refuses now what would fail after hours of searching.</summary>
    /// <param name="name">As the user gave it.</param>
    /// <param name="role">What it is, for the message if another output names it too.</param>
    public OutputFile(string name, string? role = null)
    {
        Name = name;
        path = string.IsNullOrEmpty(name) ? throw new UsageException("the name of an output file is empty") : Guard(() => FileNames.Resolve(name));
        string? obstacle = Directory.Exists(path) ? "it is a directory"
            : !Directory.Exists(Path.GetDirectoryName(path)) ? "its directory does not exist"
            : null;
        if (obstacle is not null)
        {
            throw new OutputException(name, obstacle);
        }

        Invocation.Current.Files.Claim(name, role ?? $"the output {path}");
        Guard(Probe);
    }

    public string Name { get; }

    public void Write(string text, bool overwrites = true) => Write(Encoding.UTF8.GetBytes(text), overwrites);

    public void Write(byte[] bytes, bool overwrites = true) => Guard(() =>
    {
        Invocation.Current.Files.RequireNoImport(Name);
        if (!WriteToDevice(bytes))
        {
            Replace(bytes, overwrites);
        }

        return true;
    });

    private string NewDraft() => Path.Combine(Path.GetDirectoryName(path)!, $".{Product.Name}-{Path.GetRandomFileName()}");

    /// <summary>Tries what writing will need, and leaves no trace. A pipe is not tried, as its reader would take that for the end.</summary>
    private bool Probe()
    {
        var file = new FileInfo(path);
        if (file.Exists && (FileNames.IsDevice(path) || (Disk.Identity(path)?.IsSpecial ?? file.Length == 0)))
        {
            return true;
        }

        if (file.Exists)
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }

        File.OpenHandle(file.Exists ? NewDraft() : path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, FileOptions.DeleteOnClose).Dispose();
        return true;
    }

    /// <summary>A device or a named pipe must not be replaced. Both have no length, and a pipe cannot seek.</summary>
    private bool WriteToDevice(byte[] bytes)
    {
        if (new FileInfo(path) is not { Exists: true } file || (file.Length > 0 && !FileNames.IsDevice(path)))
        {
            return false;
        }

        using var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (stream.CanSeek && !FileNames.IsDevice(path))
        {
            return false;
        }

        stream.Write(bytes);
        return true;
    }

    private void Replace(byte[] bytes, bool overwrites)
    {
        string draft = NewDraft();
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0))
            {
                stream.Write(bytes);
                Disk.Sync(stream.SafeFileHandle);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(path))
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(path));
            }

            File.Move(draft, path, overwrites);
            Disk.SyncDirectory(Path.GetDirectoryName(path)!);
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
            throw new OutputException(Name, error switch
            {
                UnauthorizedAccessException => "permission is denied",
                FileNotFoundException => "no file can be made there",
                _ => error.Message,
            });
        }
    }
}
