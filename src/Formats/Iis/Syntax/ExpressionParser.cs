using System.Globalization;

namespace ExplicitCheck.Formats.Iis;

/// <summary>Parses expressions and formulas, which share one grammar.</summary>
internal class ExpressionParser(SourceText source, Problems problems) : TokenReader(source, problems)
{
    private const int LoosestInfix = 2;
    private const int UntilLevel = 6;

    /// <summary>A temporal prefix takes in every operator from this level on.</summary>
    private const int ComparisonLevel = 8;

    /// <summary>Whether BEL, DES or INT is a prefix here. It is one only where a name could not stand, and before '(' it parses as a call.</summary>
    private bool AtAttitude => Current.Word is "BEL" or "DES" or "INT" && (Following.IsName
        ? !(Following.Word is "to" or "from" or "capacity")
        : Following.Fixed is "!" or "<<" || Following.Kind == TokenKind.Number
            || (Following.Kind == TokenKind.Keyword && Following.Text is not ("U" or "R" or "W" or "in" or "when")));

    /// <summary>Parses a text that is one formula; null after an error.</summary>
    public static ExpressionSyntax? ParseFormula(SourceText source, Problems problems)
    {
        var parser = new ExpressionParser(source, problems);
        try
        {
            ExpressionSyntax formula = parser.Condition();
            parser.Accept(";");
            return parser.AtEnd ? formula : throw parser.Unexpected("an operator or the end of the formula");
        }
        catch (SyntaxException)
        {
            return null;
        }
    }

    /// <summary>An expression in a place where no <c>=</c> can follow, so that one is a slip for <c>==</c>.</summary>
    protected ExpressionSyntax Condition()
    {
        ExpressionSyntax condition = Expression();
        return At("=") ? throw Fail(Current, "'=' assigns; write '==' to compare") : condition;
    }

    protected ExpressionSyntax Expression()
    {
        ExpressionSyntax condition = Infix(LoosestInfix);
        if (!Accept("?"))
        {
            return condition;
        }

        Descend();
        ExpressionSyntax then = Condition();
        Expect(":");
        ExpressionSyntax otherwise = Expression();
        Depth--;
        return Checked(new ConditionalSyntax(condition, then, otherwise));
    }

    /// <summary><c>bool</c>, a range, an enumeration or the name of a type.</summary>
    protected ExpressionSyntax Type()
    {
        if (At("bool"))
        {
            return new WordSyntax(Advance());
        }

        if (At("{"))
        {
            Token open = Advance();
            ExpressionSyntax[] literals = List(() => new NameSyntax(ExpectName()));
            return new SetSyntax(open.Span.To(Expect("}").Span), literals);
        }

        ExpressionSyntax low = Expression();
        return Accept("..") ? new RangeSyntax(low, Expression()) : low is NameSyntax ? low : throw Unexpected("'..'");
    }

    protected ExpressionSyntax Binder()
    {
        Token name = ExpectName();
        Expect("in");
        return new BinderSyntax(name, Type());
    }

    /// <summary>A name with its indices and members, such as <c>Link[i].queue[0]</c>.</summary>
    protected ExpressionSyntax Path() => Suffixes(new NameSyntax(ExpectName()));

    protected ExpressionSyntax[] List(Func<ExpressionSyntax> item)
    {
        List<ExpressionSyntax> items = [];
        do
        {
            items.Add(item());
        }
        while (Accept(","));
        return [.. items];
    }

    private static int Level(string @operator) => @operator switch
    {
        "<->" => 2,
        "->" or "~>" => 3,
        "||" => 4,
        "&&" => 5,
        "U" or "R" or "W" => UntilLevel,
        "==" or "!=" => ComparisonLevel,
        "<" or "<=" or ">" or ">=" => 9,
        "+" or "-" => 10,
        "*" or "/" or "%" => 11,
        _ => 0,
    };

    private static bool HasBareQuantifier(ExpressionSyntax syntax) =>
        syntax is PrefixSyntax { Operator.Text: "A" or "E" } or AgentOperatorSyntax { Operator.Text: "<<" }
        || (syntax is PrefixSyntax prefix && HasBareQuantifier(prefix.Operand));

    private ExpressionSyntax Infix(int loosest)
    {
        ExpressionSyntax left = Prefix();
        for (int level; (level = Level(Current.Fixed)) >= loosest;)
        {
            if (level == UntilLevel && HasBareQuantifier(left))
            {
                throw Fail(Current,
                    $"a quantifier binds tighter than '{Current.Text}', so this needs parentheses: write E (p {Current.Text} q), or (E p) {Current.Text} q");
            }

            Token @operator = Advance();
            bool isToTheRight = level == UntilLevel || @operator.Text is "->" or "~>";
            List<ExpressionSyntax> operands = [left];
            Descend();
            do
            {
                operands.Add(Infix(isToTheRight ? level : level + 1));
            }
            while (@operator.Text is "&&" or "||" or "+" && Accept(@operator.Text));
            Depth--;
            left = Checked(new InfixSyntax(@operator, [.. operands]));
        }

        return left;
    }

    private ExpressionSyntax Prefix()
    {
        Descend();
        ExpressionSyntax syntax = Current.Fixed switch
        {
            "!" or "-" => new PrefixSyntax(Advance(), Prefix()),
            "G" or "F" or "X" or "A" or "E" or "AG" or "AF" or "AX" or "EG" or "EF" or "EX" => Temporal(),
            "<<" => Coalition(),
            _ when AtAttitude => Attitude(),
            _ => Primary(),
        };
        Depth--;
        return Checked(syntax);
    }

    private PrefixSyntax Temporal() =>
        Following.Fixed is "." or "," or ")" or ";" or ".." or "=" || (Level(Following.Fixed) > 0 && Following.Fixed != "-")
            ? throw Reserved()
            : new PrefixSyntax(Advance(), Infix(ComparisonLevel));

    private CallSyntax Attitude()
    {
        Token word = Advance();
        ExpressionSyntax operand = Infix(ComparisonLevel);
        return new CallSyntax(From(word), word, [operand]);
    }

    private AgentOperatorSyntax Coalition()
    {
        Token open = Advance();
        ExpressionSyntax[] members = At(">>") ? [] : List(Agents);
        var agents = new SetSyntax(open.Span.To(Expect(">>").Span), members);
        ExpressionSyntax path = Infix(ComparisonLevel);
        return new AgentOperatorSyntax(From(open), open, agents, path);
    }

    private ExpressionSyntax Primary()
    {
        if (Current.IsName)
        {
            return Following.Fixed == "(" ? Call() : Path();
        }

        return Current.Fixed switch
        {
            "true" or "false" or "deadlock" => new WordSyntax(Advance()),
            "(" => Parentheses(),
            "forall" or "exists" or "count" or "sum" when Following.Fixed == "(" => Quantifier(),
            "K" or "EK" or "DK" or "CK" when Following.Fixed == "(" => Knowledge(),
            "mu" or "nu" when Following.Fixed == "(" => Fixpoint(),
            "[" when Following.Fixed == "]" => throw Fail(Current, "write 'G' in place of '[]'"),
            "<" when Following.Fixed == ">" => throw Fail(Current, "write 'F' in place of '<>'"),
            "[" => throw Fail(Current, "square brackets hold indices only; group with parentheses, as in E (p U q)"),
            _ when Current.Kind == TokenKind.Number => Number(),
            _ when Current.Kind == TokenKind.Keyword && !Current.StartsLine => throw Reserved(),
            _ => throw Unexpected("an expression"),
        };
    }

    private NumberSyntax Number() =>
        long.TryParse(Current.Text, NumberStyles.None, CultureInfo.InvariantCulture, out long value)
            ? new NumberSyntax(Advance().Span, value)
            : throw Fail(Current,
                Current.Text.All(char.IsAsciiDigit) ? "this number does not fit in 64 bits" : $"'{Current.Text}' is neither a number nor a name");

    private ParenthesesSyntax Parentheses()
    {
        Token open = Advance();
        ExpressionSyntax inner = Condition();
        return new ParenthesesSyntax(Close(open), inner);
    }

    private CallSyntax Call()
    {
        Token name = Advance();
        Advance();
        ExpressionSyntax[] arguments = At(")") ? [] : List(() => At("{") ? Agents() : Condition());
        return new CallSyntax(Close(name), name, arguments);
    }

    private QuantifierSyntax Quantifier()
    {
        Token keyword = Advance();
        Advance();
        ExpressionSyntax[] binders = List(Binder);
        Expect(":");
        ExpressionSyntax body = Condition();
        return new QuantifierSyntax(Close(keyword), keyword, binders, body);
    }

    private AgentOperatorSyntax Knowledge()
    {
        Token keyword = Advance();
        Advance();
        ExpressionSyntax agents = Agents();
        Expect(",");
        ExpressionSyntax operand = Condition();
        return new AgentOperatorSyntax(Close(keyword), keyword, agents, operand);
    }

    private FixpointSyntax Fixpoint()
    {
        Token keyword = Advance();
        Advance();
        Token variable = ExpectName();
        Expect(":");
        ExpressionSyntax body = Condition();
        return new FixpointSyntax(Close(keyword), keyword, variable, body);
    }

    private ExpressionSyntax Agents()
    {
        if (!At("{"))
        {
            return Path();
        }

        Token open = Advance();
        ExpressionSyntax[] members = At("}") ? [] : List(Path);
        return new SetSyntax(open.Span.To(Expect("}").Span), members);
    }

    private ExpressionSyntax Suffixes(ExpressionSyntax syntax)
    {
        while (At("[") || At("."))
        {
            if (Advance().Text == "[")
            {
                ExpressionSyntax[] indices = List(Index);
                syntax = Checked(new IndexSyntax(syntax.Span.To(Expect("]").Span), syntax, indices));
            }
            else
            {
                // Other formats reserve other words, and after a dot no keyword is ambiguous.
                syntax = Checked(new MemberSyntax(syntax, Current.Kind == TokenKind.Keyword ? Advance() : ExpectName()));
            }
        }

        return syntax;
    }

    private ExpressionSyntax Index()
    {
        if (At("*"))
        {
            return new WordSyntax(Advance());
        }

        ExpressionSyntax index = Condition();
        return Accept("..") ? new RangeSyntax(index, Condition()) : index;
    }

    private TextSpan Close(Token first) => first.Span.To(Expect(")").Span);

    private ExpressionSyntax Checked(ExpressionSyntax syntax)
    {
        RequireNesting(syntax.Height, Previous.Span);
        return syntax;
    }
}
