namespace ExplicitCheck.Cli;

/// <summary>The expectations in some files, and in folders with all below them. What cannot be read stands among them as an error.</summary>
internal sealed class Suite(CancellationToken cancellation)
{
    /// <summary>The role of a suite's files among those of the command.</summary>
    public const string Role = "the model";

    /// <summary>Models without an extension of their own have these, so in a folder such a file is not passed over for being malformed.</summary>
    private static readonly string[] BorrowedExtensions = [".txt", ".xml", ".tapn"];

    private readonly HashSet<string> seen = [];

    /// <summary>A file's lines stand together, in their order.</summary>
    public List<Expectation> Lines { get; } = [];

    public List<Diagnostic> Warnings { get; } = [];

    /// <param name="isNamed">Whether the user named it, and not just a folder above it.</param>
    public void Add(string path, bool isNamed = true)
    {
        cancellation.ThrowIfCancellationRequested();
        bool isFolder = Directory.Exists(path), mustBeRead = isNamed || isFolder || ModelReader.OfExtension(path) is not null;
        try
        {
            if (isFolder)
            {
                AddFolder(path);
            }
            else if (mustBeRead || !path.EndsWith(".md", StringComparison.OrdinalIgnoreCase))
            {
                AddFile(path, isNamed);
            }
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            SourcePosition start = new SourceText(path, "").At(0);
            Diagnostic cause = (error as InputException)?.Diagnostics[0]
                ?? start.Error(error is IOException ? $"it cannot be read: {error.Message}" : "permission to read it is denied");
            Lines.AddRange(mustBeRead ? [new Expectation(start, "") { Error = cause }] : []);
            Warnings.AddRange(!mustBeRead && HasBorrowedExtension(path) ? [start.Warning($"skipped, since {cause.Message}")] : []);
        }
    }

    private static bool HasBorrowedExtension(string path) => BorrowedExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private void AddFolder(string path)
    {
        foreach (string entry in IsNew(path) ? Directory.GetFileSystemEntries(path).Order(StringComparer.Ordinal).ToArray() : [])
        {
            if (!Path.GetFileName(entry).StartsWith('.'))
            {
                Add(entry, isNamed: false);
            }
        }
    }

    private void AddFile(string path, bool isNamed)
    {
        SourceText source = Disk.Identity(path) is { IsSpecial: true }
            ? throw new IOException("a test reads its file more than once, so not a pipe or a device")
            : ModelReader.Load(path);
        ModelFormat? format = ModelReader.Recognize(source);
        List<Diagnostic> warnings = [];
        Expectation[] lines = [.. ExpectationFinder.In(source, format?.Comments ?? CommentSyntax.Any, warnings)];
        bool isModel = format is not null || (lines.Length > 0 && (isNamed || HasBorrowedExtension(path) || lines.Any(LineOptions.NamesFormat)));
        if (isModel && IsNew(path))
        {
            Invocation.Current.Files.Claim(path, Role, isInput: true);
            Lines.AddRange(lines);
            Warnings.AddRange(warnings);
        }
    }

    /// <summary>Links may lead to one file twice, or round in a circle.</summary>
    private bool IsNew(string path) => seen.Add(Path.TrimEndingDirectorySeparator(FileNames.Resolve(path)));
}
