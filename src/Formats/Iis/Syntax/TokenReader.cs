namespace ExplicitCheck.Formats.Iis;

/// <summary>Abandons the construct being parsed. Its error has been reported.</summary>
internal sealed class SyntaxException : Exception;

/// <summary>A parser's place in the tokens, and its messages about what it did not expect.</summary>
internal abstract class TokenReader
{
    private readonly Lexer lexer;
    private Token? following;
    private int count;

    protected TokenReader(SourceText source, Problems problems)
    {
        Problems = problems;
        lexer = new Lexer(new TextSpan(source, 0, source.Text.Length), problems);
        Previous = Current = lexer.Next();
    }

    protected Problems Problems { get; }

    protected Token Previous { get; private set; }

    protected Token Current { get; private set; }

    protected Token Following => following ??= lexer.Next();

    protected bool AtEnd => Current.Kind == TokenKind.End;

    protected bool IsCutShort => lexer.IsCutShort;

    /// <summary>How many braces the tokens so far have left open.</summary>
    protected int OpenBraces { get; set; }

    /// <summary>How deep the parser has recursed.</summary>
    protected int Depth { get; set; }

    protected Token Advance()
    {
        Problems.Require(++count, InputLimits.Tokens, "tokens", Current.Span.Position);
        OpenBraces += At("{") ? 1 : At("}") ? -1 : 0;
        (Previous, Current, following) = (Current, Following, null);
        return Previous;
    }

    protected bool At(string text) => Current.Fixed == text;

    protected bool Accept(string text) => At(text) && Advance() is not null;

    protected Token Expect(string text) => At(text) ? Advance() : throw Unexpected($"'{text}'");

    protected Token ExpectContextual(string word) => Current.IsContextual(word) ? Advance() : throw Unexpected($"'{word}'");

    protected Token ExpectName() => Current.IsName ? Advance() : throw (Current.Kind == TokenKind.Keyword ? Reserved() : Unexpected("a name"));

    /// <summary>A semicolon that is missing at the end of a line or block is reported, and parsing goes on as if it were there.</summary>
    protected void ExpectSemicolon()
    {
        if (Accept(";"))
        {
            return;
        }

        if (!(Current.StartsLine || At("}") || AtEnd) || Current.Kind == TokenKind.Invalid || Spellings.Intended(Current.Text) is not null || IsCutShort)
        {
            throw Unexpected("';'");
        }

        Problems.Error(Previous.Span.Source.At(Previous.Span.End), "expected ';'");
    }

    protected void Descend() => RequireNesting(++Depth, Current.Span);

    protected void RequireNesting(int depth, TextSpan span) => Problems.Require(depth, InputLimits.Nesting, "levels of nesting", span.Position);

    protected TextSpan From(Token first) => first.Span.To(Previous.Span);

    protected SyntaxException Reserved() =>
        Fail(Current, $"'{Current.Text}' is a reserved word; choose another name, or write it in backquotes: `{Current.Text}`");

    protected SyntaxException Unexpected(string expected, string hint = "")
    {
        if (Current.Kind == TokenKind.Name && Spellings.Intended(Current.Text) is string intended)
        {
            return Fail(Current, $"write '{intended}' in place of '{Current.Text}'");
        }

        if (Previous.Kind == TokenKind.Name && Spellings.Intended(Previous.Text) == "!")
        {
            return Fail(Previous, $"write '!' in place of '{Previous.Text}'");
        }

        return Fail(Current, AtEnd ? $"expected {expected}, but the text ends" : $"expected {expected}, but found '{Current.Text}'{hint}");
    }

    protected SyntaxException Fail(Token token, string message)
    {
        if (token.Kind != TokenKind.Invalid && !(token.Kind == TokenKind.End && IsCutShort))
        {
            Problems.Error(token.Kind == TokenKind.End ? token.Span.Source.At(Previous.Span.End) : token.Span.Position, message);
        }

        return new SyntaxException();
    }
}
