namespace ExplicitCheck.Formats.Iis;

/// <summary>A stretch of an input, from <paramref name="Start"/> up to but without <paramref name="End"/>.</summary>
internal readonly record struct TextSpan(SourceText Source, int Start, int End)
{
    public SourcePosition Position => new(Source, Start);

    public int Length => End - Start;

    public TextSpan To(TextSpan last) => new(Source, Start, last.End);

    public bool Contains(TextSpan other) => Source == other.Source && Start <= other.Start && other.End <= End;
}

internal enum TokenKind
{
    Name,

    /// <summary>A name in backquotes, which is never a keyword, not even a contextual one.</summary>
    QuotedName,

    Number,

    /// <summary>The path after <c>import</c>, without its quotes.</summary>
    Path,

    Keyword,
    Symbol,

    /// <summary>Text that the lexer has already reported.</summary>
    Invalid,

    End,
}

/// <param name="Text">In its standard spelling: <c>∧</c> is <c>&amp;&amp;</c>, and a name has no backquotes.</param>
internal sealed record Token(TokenKind Kind, string Text, TextSpan Span, bool StartsLine)
{
    public bool IsName => Kind is TokenKind.Name or TokenKind.QuotedName;

    /// <summary>The text of a keyword or symbol, and nothing for other tokens.</summary>
    public string Fixed => Kind is TokenKind.Keyword or TokenKind.Symbol ? Text : "";

    /// <summary>The text of what may be a keyword, be it only in its context.</summary>
    public string Word => Kind == TokenKind.Name ? Text : Fixed;

    public bool IsContextual(string word) => Kind == TokenKind.Name && Text == word;
}
