namespace ExplicitCheck.Formats;

internal sealed record ReadOptions
{
    /// <summary>The name of a format; null to go by the file's extension, and failing that by its content.</summary>
    public string? Format { get; init; }

    /// <summary>Values that replace those of the file's constants. A name that the file lacks is an error.</summary>
    public IReadOnlyDictionary<string, string> Constants { get; init; } = new Dictionary<string, string>();

    /// <summary>For a format that translates its coalitions itself.</summary>
    public Strategies Strategies { get; init; }

    /// <summary>For ISPL: whether a coalition must meet its goal on unfair outcomes too, as under MCMAS's <c>-atlk 0</c>.</summary>
    public bool HasPlainCoalitions { get; init; }

    /// <summary>The Model Checking Contest's properties, which become the specs of a net.</summary>
    public SourceText? Properties { get; init; }

    /// <summary>Finds the files that a model imports; by default on the disk.</summary>
    public Importer? Import { get; init; }

    /// <summary>Called often while .iis or ISPL is read, so that a caller can end the reading by throwing.</summary>
    public Action? Poll { get; init; }
}
