namespace ExplicitCheck.Cli.Lsp;

// The parts of the Language Server Protocol's messages that this server reads or writes, under the protocol's names.

/// <summary>Both count from 0, and a character is a UTF-16 code unit.</summary>
internal sealed record Position(int Line, int Character);

internal sealed record TextRange(Position Start, Position End);

internal sealed record Location(string Uri, TextRange Range);

internal sealed record TextDocument(string Uri, int? Version, string? LanguageId, string? Text);

/// <summary>The parameters of every message about a document; each fills in the parts that it needs.</summary>
internal sealed record DocumentParameters(TextDocument TextDocument, Position? Position, IReadOnlyList<ContentChange>? ContentChanges);

/// <param name="Range">Null if the text replaces the whole document.</param>
/// <param name="Text">What is put in.</param>
internal sealed record ContentChange(TextRange? Range, string Text);

internal sealed record Markup(string Value)
{
    public string Kind { get; } = "markdown";
}

internal sealed record Hover(Markup Contents, TextRange Range);

internal sealed record CompletionItem(string Label, int Kind, string? Detail, string SortText);

internal sealed record PublishedDiagnostic(TextRange Range, int Severity, string Message, string Source);

internal sealed record PublishedDiagnostics(string Uri, int? Version, IReadOnlyList<PublishedDiagnostic> Diagnostics);
