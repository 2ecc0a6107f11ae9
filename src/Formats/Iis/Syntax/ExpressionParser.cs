using System.Globalization;

namespace ExplicitCheck.Formats.Iis;

/// <summary>Parses expressions and formulas, which share one grammar.</summary>
internal class ExpressionParser(SourceText source, Problems problems) : TokenReader(source, problems)
{
    private const int LoosestInfix = 2;
    private const int UntilLevel = 6;

    /// <summary>A temporal prefix takes in every operator from this level on.</summary>
    private const int ComparisonLevel = 8;

    private const int OrderLevel = 9;

    /// <summary>Whether BEL, DES or INT is a prefix here. It is one only where a name could not stand, and before '(' it parses as a call.</summary>
    private bool AtAttitude => Current.Word is "BEL" or "DES" or "INT" && (Following.IsName
        ? !(Following.Word is "to" or "from" or "capacity")
        : Following.Fixed is "!" or "<<" || Following.Kind == TokenKind.Number
            || (Following.Kind == TokenKind.Keyword && Following.Text is not ("U" or "R" or "W" or "in" or "when")));

    private bool AtSetType => Current.IsContextual("set") && Following.IsContextual("of");

    private int CurrentLevel => Current.IsContextual("is") && Following.IsName ? OrderLevel : Level(Current.Fixed);

    /// <summary>Parses a text that is one formula, or the entries of a table; null after an error.</summary>
    public static ExpressionSyntax? ParseFormula(SourceText source, Problems problems, bool isTable = false)
    {
        var parser = new ExpressionParser(source, problems);
        try
        {
            ExpressionSyntax formula = isTable ? parser.Entries() : parser.Condition();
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

    /// <summary><c>bool</c>, a range, a list of literals, a type of sets or the name of a type.</summary>
    protected ExpressionSyntax Type()
    {
        if (At("bool"))
        {
            return new WordSyntax(Advance());
        }

        if (At("{") || AtSetType)
        {
            Descend();
            Token first = Advance();
            ExpressionSyntax[] parts = first.Text == "{" ? List(Literal) : [ElementType()];
            Depth--;
            return Checked(first.Text == "{" ? new SetSyntax(first.Span.To(Expect("}").Span), parts) : new SetTypeSyntax(From(first), parts[0]));
        }

        ExpressionSyntax low = Expression();
        return Accept("..") ? new RangeSyntax(low, Expression()) : low is NameSyntax ? low : throw Unexpected("'..'");
    }

    protected ExpressionSyntax Binder()
    {
        Token name = ExpectName();
        Expect("in");
        return new BinderSyntax(name, Domain(Expression));
    }

    /// <summary>The value of a constant, which for a table is a list in square brackets.</summary>
    protected ExpressionSyntax Entries()
    {
        if (!At("["))
        {
            return Condition();
        }

        Descend();
        Token open = Advance();
        ExpressionSyntax[] entries = List(Entries);
        Depth--;
        return Checked(new RowSyntax(open.Span.To(Expect("]").Span), entries));
    }

    protected CallSyntax Call() => (CallSyntax)Call(mayBind: false);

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
        "<" or "<=" or ">" or ">=" or "in" => OrderLevel,
        "+" or "-" => 10,
        "*" or "/" or "%" => 11,
        _ => 0,
    };

    /// <summary>A binder reads like a test for membership until the colon after it shows what it is.</summary>
    private static BinderSyntax? AsBinder(ExpressionSyntax syntax) =>
        syntax is InfixSyntax { Operator.Text: "in", Children: [NameSyntax name, var domain] } ? new BinderSyntax(name.Name, domain) : null;

    private static bool HasBareQuantifier(ExpressionSyntax syntax) =>
        syntax is PrefixSyntax { Operator.Text: "A" or "E" } or AgentOperatorSyntax { Operator.Text: "<<" }
        || (syntax is PrefixSyntax prefix && HasBareQuantifier(prefix.Operand));

    private ExpressionSyntax Infix(int loosest)
    {
        ExpressionSyntax left = Prefix();
        for (int level; (level = CurrentLevel) >= loosest;)
        {
            if (level == UntilLevel && HasBareQuantifier(left))
            {
                throw Fail(Current,
                    $"a quantifier binds tighter than '{Current.Text}', so this needs parentheses: write E (p {Current.Text} q), or (E p) {Current.Text} q");
            }

            Token @operator = Advance();
            if (@operator.Text is "is" or "in")
            {
                left = Membership(left, @operator);
                continue;
            }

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

    private ExpressionSyntax Membership(ExpressionSyntax left, Token @operator)
    {
        if (@operator.Text == "is" && left is PrefixSyntax { Operator.Text: "!" } negation)
        {
            throw Fail(negation.Operator, "'!' binds tighter than 'is'; write !(v is literal)");
        }

        Descend();
        ExpressionSyntax test = @operator.Text == "is"
            ? new IsSyntax(left, ExpectName())
            : new InfixSyntax(@operator, left, Domain(() => Infix(OrderLevel + 1)));
        Depth--;
        return Checked(test);
    }

    /// <summary>What a binder ranges over: a type, a range or a set.</summary>
    private ExpressionSyntax Domain(Func<ExpressionSyntax> operand)
    {
        if (At("bool") || AtSetType)
        {
            return Type();
        }

        ExpressionSyntax low = operand();
        return Accept("..") ? new RangeSyntax(low, operand()) : low is NumberSyntax ? throw Unexpected("'..'") : low;
    }

    private ExpressionSyntax ElementType()
    {
        ExpectContextual("of");
        return Type();
    }

    private ExpressionSyntax Literal()
    {
        Token name = ExpectName();
        if (!Accept("("))
        {
            return At(":") ? throw Fail(Current, $"fields belong to a literal; a record is {{record({name.Text}: TYPE, ...)}}") : new NameSyntax(name);
        }

        List<Token> fields = [];
        ExpressionSyntax[] types = List(() =>
        {
            fields.Add(MemberName());
            Expect(":");
            return Type();
        });
        return new VariantSyntax(Close(name), name, [.. fields], types);
    }

    /// <summary>Other formats reserve other words, and as a member or a field no keyword is ambiguous.</summary>
    private Token MemberName() => Current.Kind == TokenKind.Keyword ? Advance() : ExpectName();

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
        if (Current.IsContextual("choose") && Following.IsName && Following.Word is not ("to" or "from" or "capacity" or "is" or "unordered" or "lossy"))
        {
            throw Fail(Current, $"'choose' is a statement; write 'choose {Following.Text} in ...;' first, and then use {Following.Text}");
        }

        if (Current.IsName)
        {
            return Following.Fixed == "(" ? Fields(Call(mayBind: Current.Word is "min" or "max")) : MemberCall(Path());
        }

        return Current.Fixed switch
        {
            "true" or "false" or "deadlock" => new WordSyntax(Advance()),
            "(" => Fields(Parentheses()),
            "{" => Set(),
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

    private ExpressionSyntax Call(bool mayBind)
    {
        Token name = Advance();
        Advance();
        ExpressionSyntax[] arguments = At(")") ? [] : List(Condition);
        if (mayBind && arguments.All(argument => AsBinder(argument) is not null) && Accept(":"))
        {
            ExpressionSyntax body = Condition();
            return new QuantifierSyntax(Close(name), name, [.. arguments.Select(argument => AsBinder(argument)!)], body);
        }

        return At(":") && arguments is [.., NameSyntax] && !Following.StartsLine && name.Text is not ("min" or "max")
            ? throw Fail(Current, "expected ',' or ')'; the values of fields are given in order, without their names")
            : new CallSyntax(Close(name), name, arguments);
    }

    private ExpressionSyntax MemberCall(ExpressionSyntax path)
    {
        if (path is not MemberSyntax callee || !Accept("("))
        {
            return path;
        }

        ExpressionSyntax[] arguments = At(")") ? [] : List(Condition);
        return Fields(new MemberCallSyntax(path.Span.To(Expect(")").Span), callee, arguments));
    }

    private ExpressionSyntax Set()
    {
        Token open = Advance();
        ExpressionSyntax[] members = At("}") ? [] : List(Condition);
        if (members is [var only] && AsBinder(only) is { } binder && Accept(":"))
        {
            ExpressionSyntax condition = Condition();
            return new ComprehensionSyntax(open.Span.To(Expect("}").Span), binder, condition);
        }

        return new SetSyntax(open.Span.To(Expect("}").Span), members);
    }

    private ExpressionSyntax Fields(ExpressionSyntax syntax)
    {
        while (Accept("."))
        {
            syntax = Checked(new MemberSyntax(syntax, MemberName()));
        }

        return syntax;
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
                syntax = Checked(new MemberSyntax(syntax, MemberName()));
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
