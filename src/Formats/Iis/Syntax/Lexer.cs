using System.Text;

namespace ExplicitCheck.Formats.Iis;

/// <summary>Cuts a stretch of text into tokens, one at a time.</summary>
internal sealed class Lexer(TextSpan span, Problems problems)
{
    private readonly string text = span.Source.Text;
    private int at = span.Start;
    private int start;
    private bool startsLine;
    private bool followsImport;

    /// <summary>Whether a comment was left open, so that the rest of the text is lost.</summary>
    public bool IsCutShort { get; private set; }

    public Token Next()
    {
        startsLine = at == span.Start;
        SkipBlanks();
        start = at;
        if (at >= span.End)
        {
            return Make(TokenKind.End, "");
        }

        char first = text[at];
        Token token = first == '`' ? Quoted(TokenKind.QuotedName, "backquote", "name")
            : first == '"' && followsImport ? Quoted(TokenKind.Path, "quote", "path")
            : char.IsLetter(first) || char.IsAsciiDigit(first) || first == '_' ? Word() : Sign();
        followsImport = token.IsContextual("import");
        return token;
    }

    private void SkipBlanks()
    {
        while (at < span.End)
        {
            if (char.IsWhiteSpace(text[at]))
            {
                startsLine |= text[at++] == '\n';
            }
            else if (LooksAt("//"))
            {
                SkipLine();
            }
            else if (LooksAt("/*"))
            {
                int close = text.IndexOf("*/", at + 2, StringComparison.Ordinal);
                if (close < 0)
                {
                    IsCutShort = true;
                    problems.Error(span.Source.At(at), "this comment is never closed with '*/'");
                }

                at = close < 0 ? span.End : close + 2;
            }
            else
            {
                break;
            }
        }
    }

    private Token Word()
    {
        while (at < span.End && (char.IsLetterOrDigit(text[at]) || text[at] == '_'))
        {
            at++;
        }

        string word = text[start..at];
        return Make(char.IsAsciiDigit(word[0]) ? TokenKind.Number : Spellings.Keywords.Contains(word) ? TokenKind.Keyword : TokenKind.Name, word);
    }

    private Token Quoted(TokenKind kind, string mark, string content)
    {
        int length = text.AsSpan(start + 1, span.End - start - 1).IndexOfAny(text[start], '\n');
        if (length < 0 || text[start + 1 + length] != text[start])
        {
            at++;
            return Invalid($"this {mark} is not closed on its line");
        }

        at += length + 2;
        return length == 0 ? Invalid($"a {content} cannot be empty") : Make(kind, text.Substring(start + 1, length));
    }

    private Token Sign()
    {
        string? symbol = null;
        for (int i = 0; symbol is null && i < Spellings.Symbols.Count; i++)
        {
            symbol = Spellings.Symbols[i][0] == text[at] && LooksAt(Spellings.Symbols[i]) ? Spellings.Symbols[i] : null;
        }

        string sign = symbol ?? text.Substring(at, 1);
        at += sign.Length;
        if (Spellings.Standard(sign) is string standard)
        {
            return Make(char.IsLetter(standard[0]) ? TokenKind.Keyword : TokenKind.Symbol, standard);
        }

        if (Spellings.Intended(sign) is string intended)
        {
            problems.Error(span.Source.At(start), $"write '{intended}' in place of '{sign}'");
            return Make(TokenKind.Symbol, intended);
        }

        return symbol is null ? Stray() : Make(TokenKind.Symbol, symbol);
    }

    private Token Stray()
    {
        Rune.DecodeFromUtf16(text.AsSpan(start), out Rune character, out int length);
        at = start + length;
        if (character.Value == '#')
        {
            SkipLine();
        }
        else if (IsQuote(text[start]))
        {
            // The closing quote is part of the same mistake.
            int close = at;
            while (close < span.End && text[close] != '\n' && !IsQuote(text[close]))
            {
                close++;
            }

            at = close < span.End && IsQuote(text[close]) ? close + 1 : at;
        }

        return Invalid(Spellings.Complaint(character));
    }

    private static bool IsQuote(char character) => "\"'“”„‘’´".Contains(character);

    private void SkipLine()
    {
        int end = text.IndexOf('\n', at, span.End - at);
        at = end < 0 ? span.End : end;
    }

    private bool LooksAt(string expected) => at + expected.Length <= span.End && string.CompareOrdinal(text, at, expected, 0, expected.Length) == 0;

    private Token Invalid(string message)
    {
        problems.Error(span.Source.At(start), message);
        return Make(TokenKind.Invalid, "");
    }

    private Token Make(TokenKind kind, string value) => new(kind, value, new TextSpan(span.Source, start, at), startsLine);
}
