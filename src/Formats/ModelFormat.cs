namespace ExplicitCheck.Formats;

/// <summary>A file format, and its reader.</summary>
/// <param name="Name">What <see cref="ReadOptions.Format"/> calls it.</param>
/// <param name="Extension">With its dot; null if the format has none of its own.</param>
/// <param name="Recognizes">Whether a text looks like this format. It is a quick look, not a parse.</param>
/// <param name="Read">Throws <see cref="InputException"/> for bad input.</param>
internal sealed record ModelFormat(string Name, string? Extension, Func<string, bool> Recognizes, Func<SourceText, ReadOptions, ModelFile> Read)
{
    public required CommentSyntax Comments { get; init; }

    /// <summary>Whether its reader looks at <see cref="ReadOptions.Constants"/>. Otherwise any constant is refused before it runs.</summary>
    public bool HasConstants { get; init; }

    /// <summary>Whether its reader looks at <see cref="ReadOptions.Properties"/>. Otherwise they are refused before it runs.</summary>
    public bool HasProperties { get; init; }
}
