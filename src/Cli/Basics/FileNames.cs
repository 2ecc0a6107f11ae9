namespace ExplicitCheck.Cli;

/// <summary>Tells which file a name stands for.</summary>
internal static class FileNames
{
    private const int MostLinks = 40;

    /// <summary>By its name, one that is written in place.</summary>
    public static bool IsDevice(string name) =>
        Path.GetFullPath(name) is var path && path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);

    /// <summary>The full path with no link left in it, whether or not the file exists. The name of a device stays as it is.</summary>
    /// <exception cref="IOException">The links form a loop.</exception>
    public static string Resolve(string name)
    {
        int links = 0;
        return Follow(Path.GetFullPath(name));

        string Follow(string path)
        {
            if (Path.GetDirectoryName(path) is not string parent)
            {
                return path;
            }

            // The directory comes first, since ".." in a link's target starts from where the link really is.
            path = Path.GetFullPath(Path.Join(Follow(parent), Path.GetFileName(path)));
            return IsDevice(path) || new FileInfo(path).LinkTarget is not string target ? path
                : ++links > MostLinks ? throw new IOException("its links form a loop")
                : Follow(Path.Combine(Path.GetDirectoryName(path)!, target));
        }
    }

    /// <summary>Whether writing the one would replace the other. A terminal or a pipe loses nothing by being written twice.</summary>
    public static bool AreOneFile(string first, string second)
    {
        try
        {
            (first, second) = (Path.TrimEndingDirectorySeparator(Resolve(first)), Path.TrimEndingDirectorySeparator(Resolve(second)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Such a name is refused where it is opened.
            return false;
        }

        return (Disk.Identity(first), Disk.Identity(second)) is ({ } one, { } other)
            ? one == other && !one.IsSpecial
            : !IsDevice(first) && first.Equals(second, OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);
    }
}
