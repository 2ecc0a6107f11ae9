namespace ExplicitCheck;

/// <summary>How to read a model.</summary>
public sealed record LoadOptions
{
    /// <summary>The name of a format, such as <c>iis</c>; null to go by the file's extension, and failing that by its content.</summary>
    public string? Format { get; init; }

    /// <summary>Values that replace those of the model's constants. A name that the model lacks is an error.</summary>
    public IReadOnlyDictionary<string, string> Constants { get; init; } = new Dictionary<string, string>();

    /// <summary>What the strategies of coalitions may depend on.</summary>
    public Strategies Strategies { get; init; }

    /// <summary>The path of a file in the Model Checking Contest's XML. Its properties become the specs of a PNML net.</summary>
    public string? Properties { get; init; }

    /// <summary>Told the path of each imported file before it is read.</summary>
    internal Action<string>? Importing { get; init; }

    /// <inheritdoc cref="ReadOptions.HasPlainCoalitions"/>
    internal bool HasPlainCoalitions { get; init; }
}
