using System.Globalization;

namespace ExplicitCheck.Formats;

internal enum LexemeKind
{
    Name,
    Number,

    /// <summary>An operator, a mark or a reserved word.</summary>
    Symbol,

    /// <summary>A character that starts no word and no symbol.</summary>
    Stray,
    End,
}

/// <param name="Text">In its standard spelling.</param>
internal readonly record struct Lexeme(LexemeKind Kind, string Text, SourcePosition Position)
{
    /// <summary>The offset just after it, which its text does not tell where it is written as a sign such as <c>∧</c>.</summary>
    public int End { get; init; } = Position.Offset + Text.Length;

    public string Written => Position.Source!.Text[Position.Offset..End];

    /// <summary>In quotes, or by its number if it may not show.</summary>
    public string FirstCharacter => Text[0] is > ' ' and <= '~' ? $"'{Text[0]}'" : $"U+{(int)Text[0]:X4}";

    public bool Is(string symbol) => Kind == LexemeKind.Symbol && Text == symbol;

    public InputException Refusal(string cause) => new(Position.Error(cause));

    public override string ToString() => Text switch
    {
        _ when Kind == LexemeKind.End => "the end of the file",
        "“" or "”" or "„" or "‘" or "’" => $"the curly quote {Text}",
        "–" or "—" or "‐" or "‑" => $"the typographic dash {Text} in place of '-'",
        [< ' ' or > '~'] => $"the character {FirstCharacter}",
        _ => $"'{Text}'",
    };
}

/// <summary>The place that a recursive descent parser has reached in a list of lexemes, whose last is the end.</summary>
internal sealed class LexemeCursor(IReadOnlyList<Lexeme> lexemes)
{
    private int depth;

    public int Index { get; set; }

    public Lexeme Current => lexemes[Index];

    public Lexeme Previous => lexemes[Math.Max(0, Index - 1)];

    public bool IsAtEnd => Current.Kind == LexemeKind.End;

    public Lexeme Peek(int ahead) => lexemes[Math.Min(Index + ahead, lexemes.Count - 1)];

    /// <summary>Whether one of the symbols stands here.</summary>
    public bool Is(params ReadOnlySpan<string> symbols) => Current.Kind == LexemeKind.Symbol && symbols.Contains(Current.Text);

    public Lexeme Take() => lexemes[IsAtEnd ? Index : Index++];

    public bool Accept(string symbol)
    {
        bool isThere = Is(symbol);
        Index += isThere ? 1 : 0;
        return isThere;
    }

    public Lexeme Expect(string symbol) =>
        Is(symbol) ? Take() : throw Expected($"'{symbol}'", Current.Kind == LexemeKind.Name ? NearNames.Hint(Current.Text, [symbol]) : "");

    public Lexeme ExpectName(string what) =>
        Current.Kind == LexemeKind.Name ? Take()
        : throw Expected(what, Current.Kind == LexemeKind.Symbol && char.IsAsciiLetter(Current.Text[0]) ? ", which is a reserved word" : "");

    /// <summary>A number of 32 bits, perhaps with a minus sign.</summary>
    public int ExpectInteger()
    {
        string sign = Accept("-") ? "-" : "";
        Lexeme digits = Current.Kind == LexemeKind.Number ? Take() : throw Expected(sign == "" ? "a number" : "a number after the minus sign");
        return int.TryParse(sign + digits.Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw digits.Refusal("this is not a whole number that fits in 32 bits");
    }

    public InputException Expected(string what, string hint = "") => Current.Refusal($"expected {what}, but found {Current}{hint}");

    /// <summary>One or more items.</summary>
    public List<T> Separated<T>(string separator, Func<T> item)
    {
        List<T> items = [item()];
        while (Accept(separator))
        {
            items.Add(item());
        }

        return items;
    }

    /// <summary>What has just been parsed, once the symbol that must follow it is taken.</summary>
    public T Before<T>(T parsed, string symbol)
    {
        Expect(symbol);
        return parsed;
    }

    public T Between<T>(string open, Func<T> parse, string close)
    {
        Expect(open);
        return Before(parse(), close);
    }

    /// <summary>Operands with operators of one precedence between them. A single one is returned as it is.</summary>
    public T Chain<T>(Func<T> operand, ReadOnlySpan<string> operators, Func<T, List<(Lexeme Operator, T Operand)>, T> join)
    {
        T first = operand();
        List<(Lexeme, T)>? rest = null;
        while (Is(operators))
        {
            (rest ??= []).Add((Take(), operand()));
        }

        return rest is null ? first : join(first, rest);
    }

    /// <summary>A disjunction of conjunctions of elements, each perhaps under <c>!</c>.</summary>
    public TermSyntax Condition(string or, string and, Func<TermSyntax> element)
    {
        return Nested(() => Junction(or, () => Junction(and, Negation)));

        TermSyntax Junction(string word, Func<TermSyntax> operand) =>
            Chain(operand, [word], (first, rest) => new OperatorTerm(rest[0].Operator, [first, .. rest.Select(link => link.Operand)]));

        TermSyntax Negation() => Is("!") ? new OperatorTerm(Take(), [Nested(Negation)]) : element();
    }

    /// <summary>Parses something one level deeper, within <see cref="InputLimits.Nesting"/>.</summary>
    public T Nested<T>(Func<T> parse)
    {
        try
        {
            InputLimits.Require(++depth, InputLimits.Nesting, "levels of nesting", Current.Position);
            return parse();
        }
        finally
        {
            depth--;
        }
    }

    /// <summary>What has been taken since an index, on one line and without comments.</summary>
    public string TextSince(int start) => string.Concat(
        Enumerable.Range(start, Index - start).Select(i => (i > start && lexemes[i - 1].End < lexemes[i].Position.Offset ? " " : "") + lexemes[i].Written));
}
