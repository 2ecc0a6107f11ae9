namespace ExplicitCheck.Cli.Lsp;

/// <summary>One version of an open file, and the answers about it.</summary>
internal sealed class Document
{
    private const int HoverLines = 12;

    private readonly SourceText source;
    private readonly string format;
    private readonly string text;
    private readonly List<int> lineStarts = [0];
    private volatile bool isStale;

    /// <param name="uri">Its identity for the editor.</param>
    /// <param name="version">The editor's number for this text.</param>
    /// <param name="format">"iis" or "ispl".</param>
    /// <param name="text">As the editor has it.</param>
    public Document(string uri, int? version, string format, string text)
    {
        (Uri, Version, this.format, this.text) = (uri, version, format, text);
        for (int at = 0; at < text.Length; at++)
        {
            if (text[at] == '\n' || (text[at] == '\r' && !text.AsSpan(at).StartsWith("\r\n")))
            {
                lineStarts.Add(at + 1);
            }
        }

        // The outline's offsets must be the editor's, so each line end keeps its length.
        source = new SourceText(uri, text.Replace("\r\n", " \n", StringComparison.Ordinal).Replace('\r', '\n').Replace('\uFEFF', ' '));
    }

    public string Uri { get; }

    public int? Version { get; }

    /// <summary>Whether a change in another file may change its diagnostics.</summary>
    public bool MayImport => format == "iis" && text.Contains("import", StringComparison.Ordinal);

    private string? FilePath => System.Uri.TryCreate(Uri, UriKind.Absolute, out Uri? parsed) && parsed.IsFile ? parsed.LocalPath : null;

    private Outline Outline => field ??= DeepStack.Run(OutlineWithImports);

    public Document Changed(int? version, ContentChange change) => new(Uri, version, format, change.Range is not var (start, end)
        ? change.Text
        : string.Concat(text.AsSpan(0, OffsetOf(start)), change.Text, text.AsSpan(Math.Max(OffsetOf(start), OffsetOf(end)))));

    /// <summary>Says that the editor has changed or closed this text, which ends a diagnosis on another thread.</summary>
    public void Retire() => isStale = true;

    /// <summary>The errors and warnings that <c>check</c> would give while reading.</summary>
    /// <exception cref="OperationCanceledException">The text has been retired.</exception>
    public IReadOnlyList<PublishedDiagnostic> Diagnose() => Diagnose([]);

    /// <inheritdoc cref="Diagnose()"/>
    /// <param name="others">The open files. An import takes the editor's text of one, and any other from the disk.</param>
    public IReadOnlyList<PublishedDiagnostic> Diagnose(IEnumerable<Document> others)
    {
        var own = new SourceText(FilePath ?? Uri, source.Text);
        var files = new ImportedFiles(path =>
            others.FirstOrDefault(other => other.FilePath is not null && FileNames.AreOneFile(other.FilePath, path)) is { } open
                ? SourceFiles.Clean(new SourceText(path, open.text))
                : ModelReader.Load(path));

        // For each imported file, the path in this one through which it is reached.
        Dictionary<string, string> entries = [];
        try
        {
            return [.. ModelReader.Read(own, new ReadOptions { Format = format, Poll = StopIfStale, Import = Import }).Model.Warnings.Select(Place)];
        }
        catch (InputException refusal)
        {
            return [.. refusal.Diagnostics.Select(Place)];
        }

        SourceText Import(SourceText importer, string path)
        {
            SourceText imported = files.Import(importer, path);
            entries.TryAdd(imported.Name, importer.Name == own.Name ? path : entries[importer.Name]);
            return imported;
        }

        PublishedDiagnostic Place(Diagnostic diagnostic) => diagnostic.File == own.Name || !entries.TryGetValue(diagnostic.File, out string? path)
            ? Publish(diagnostic)
            : Publish(diagnostic) with
            {
                Range = RangeOf(text.IndexOf($"\"{path}\"", StringComparison.Ordinal) is int at and >= 0 ? new(at, at + path.Length + 2) : default),
                Message = $"{Path.GetFileName(diagnostic.File)}:{diagnostic.Line}:{diagnostic.Column}: {diagnostic.Message}",
            };
    }

    public Location? Definition(Position position) =>
        Outline.WordAt(OffsetOf(position)) is Word word && Outline.Resolve(word) is Symbol symbol
            ? new((symbol.Home ?? this).Uri, (symbol.Home ?? this).RangeOf(symbol.Name.Place))
            : null;

    public Hover? Hover(Position position)
    {
        Word? word = Outline.WordAt(OffsetOf(position));
        string? said = word is null ? null
            : Outline.Resolve(word) is Symbol symbol ? (symbol.Home ?? this).Describe(symbol)
            : Outline.Keywords.GetValueOrDefault(word.Text);
        return string.IsNullOrEmpty(said) ? null : new(new Markup(said), RangeOf(word!.Place));
    }

    public IReadOnlyList<CompletionItem> Completions(Position position)
    {
        int cursor = OffsetOf(position), start = Outline.WordAt(cursor)?.Place.Start ?? cursor;
        if (source.Text.AsSpan(lineStarts[PositionOf(cursor).Line]..cursor).Contains(Outline.CommentMark, StringComparison.Ordinal))
        {
            return [];
        }

        IEnumerable<(string Label, SymbolKind Kind, string? Detail)> names = Outline.Candidates(start)
            .Select(symbol => (Outline.Spelling(symbol.Name.Text), symbol.Kind, (string?)Title(symbol)));
        if (!Outline.FollowsDot(start))
        {
            names = names.Concat(Outline.Keywords.Select(keyword => (keyword.Key, SymbolKind.Keyword, keyword.Value == "" ? null : keyword.Value)));
        }

        return [.. names.DistinctBy(item => item.Label).Select((item, rank) => new CompletionItem(item.Label, (int)item.Kind, item.Detail, $"{rank:D6}"))];
    }

    /// <summary>Imported files count as they are saved.</summary>
    private Outline OutlineWithImports()
    {
        Outline own = format == "ispl" ? new IsplOutline(source) : new IisOutline(source);
        HashSet<string?> seen = [FilePath];
        var files = new ImportedFiles();
        var importers = new Queue<(Document Document, Outline Outline)>([(this, own)]);
        while (importers.TryDequeue(out var importer))
        {
            IEnumerable<Document?> imported = importer.Outline.Imports.Select(path => importer.Document.Beside(path, files));
            foreach (Document file in imported.OfType<Document>().Where(file => seen.Add(file.FilePath)))
            {
                var outline = new IisOutline(file.source);
                own.Adopt(outline, file);
                importers.Enqueue((file, outline));
            }
        }

        return own;
    }

    /// <summary>Null if it cannot be read, which the diagnostics say.</summary>
    private Document? Beside(string path, ImportedFiles files)
    {
        try
        {
            SourceText? file = FilePath is null ? null : files.Import(new SourceText(FilePath, ""), path);
            return file is null ? null : new Document(new Uri(Path.GetFullPath(file.Name)).AbsoluteUri, null, format, file.Text);
        }
        catch (Exception exception) when (exception is InputException or UriFormatException)
        {
            return null;
        }
    }

    private void StopIfStale()
    {
        if (isStale)
        {
            throw new OperationCanceledException();
        }
    }

    private static string Title(Symbol symbol, string quote = "") =>
        $"{symbol.Kind}".ToLowerInvariant()
            + (symbol is { Agent: not null, Kind: SymbolKind.Variable or SymbolKind.Action or SymbolKind.Block } ? $" of {quote}{symbol.Agent}{quote}" : "");

    /// <summary>The declaration, with the comments that stand just above and beside it.</summary>
    private string Describe(Symbol symbol)
    {
        var (start, end) = RangeOf(symbol.Declaration);
        List<string> lines = [.. source.Text[symbol.Declaration.Start..symbol.Declaration.End].Split('\n').Select((line, i) =>
            line[(i == 0 ? 0 : Math.Min(start.Character, line.Length - line.TrimStart().Length))..].TrimEnd())];
        lines[^1] += IsComment(LineOf(end.Line)[end.Character..]) ? " " + LineOf(end.Line)[end.Character..].Trim() : "";
        lines = lines.Count > HoverLines ? [.. lines[..HoverLines], "..."] : lines;
        bool startsLine = string.IsNullOrWhiteSpace(LineOf(start.Line)[..start.Character]);
        for (int above = start.Line - 1; startsLine && above >= Math.Max(0, start.Line - HoverLines) && IsComment(LineOf(above)); above--)
        {
            lines.Insert(0, LineOf(above).Trim());
        }

        // No line of the user's may close the fence, and so be shown as Markdown.
        string fence = new('`', lines.Select(line => line.Trim()).Where(line => line.All(sign => sign == '`')).Select(line => line.Length + 1).Append(3).Max());
        return $"{fence}{format}\n{string.Join('\n', lines)}\n{fence}\n{Title(symbol, quote: "`")}";
    }

    private bool IsComment(string line) => line.TrimStart().StartsWith(Outline.CommentMark, StringComparison.Ordinal);

    private string LineOf(int line) => text[lineStarts[line]..(line + 1 < lineStarts.Count ? lineStarts[line + 1] : text.Length)].TrimEnd('\r', '\n');

    /// <summary>A diagnostic has only a start, so it covers the word or the sign there.</summary>
    private PublishedDiagnostic Publish(Diagnostic diagnostic)
    {
        int start = OffsetOf(new(diagnostic.Line - 1, diagnostic.Column - 1)), end = start;
        while (end < text.Length && (char.IsLetterOrDigit(text[end]) || text[end] == '_'))
        {
            end++;
        }

        end += end == start && end < text.Length && !char.IsWhiteSpace(text[end]) ? 1 : 0;
        return new(RangeOf(new(start, end)), diagnostic.Severity == Severity.Error ? 1 : 2, diagnostic.Message, Product.Name);
    }

    /// <summary>A position past the end of a line or of the text means that end.</summary>
    private int OffsetOf(Position position) => position.Line >= lineStarts.Count ? text.Length
        : position.Line < 0 ? 0
        : lineStarts[position.Line] + Math.Clamp(position.Character, 0, LineOf(position.Line).Length);

    private Position PositionOf(int offset)
    {
        int found = lineStarts.BinarySearch(offset), line = found >= 0 ? found : ~found - 1;
        return new(line, Math.Min(offset - lineStarts[line], LineOf(line).Length));
    }

    private TextRange RangeOf(Stretch stretch) => new(PositionOf(stretch.Start), PositionOf(stretch.End));
}
