namespace ExplicitCheck.Formats;

/// <summary>Finds the file that an <c>import</c> names. One file always gets one name, however it is reached.</summary>
/// <exception cref="InputException">It cannot be read.</exception>
internal delegate SourceText Importer(SourceText importer, string path);

/// <param name="Importer">The name of the file with the <c>import</c>.</param>
/// <param name="Path">As it is written there.</param>
internal sealed record ImportedFile(string Importer, string Path, SourceText Source);

/// <summary>Imports from the disk, relative to the importing file.</summary>
/// <param name="load">Reads a path, by default with <see cref="SourceFiles.Load"/>.</param>
internal sealed class ImportedFiles(Func<string, SourceText>? load = null)
{
    private readonly Dictionary<string, SourceText> known = [];

    /// <inheritdoc cref="Importer"/>
    public SourceText Import(SourceText importer, string path)
    {
        known.TryAdd(IdentityOf(importer.Name), importer);
        string name = Path.Combine(Path.GetDirectoryName(importer.Name) ?? "", path);
        return Disk.Identity(name) is { IsSpecial: true }
            ? throw new InputException(new SourceText(name, "").At(0).Error("this is a pipe or a device, not a file"))
            : known.Remember(IdentityOf(name), () => (load ?? SourceFiles.Load)(name));
    }

    private static string IdentityOf(string name) =>
        name.Length == 0 || name.Contains('\0') ? name : Disk.Identity(name)?.ToString() ?? Path.GetFullPath(name);
}
