namespace ExplicitCheck.Formats.Iis;

/// <summary>Parses a file. After an error it skips to the next declaration or statement.</summary>
internal sealed partial class Parser : ExpressionParser
{
    private static readonly string[] FileWords =
        ["const", "type", "var", "channel", "def", "init", "final", "fairness", "spec", "symmetry", "order", "agent", "world", "actual", "belief", "desire",
            "intention", "block", "import"];

    private static readonly string[] AgentWords = ["var", "def", "observes", "action", "sync"];

    private readonly HashSet<string> skippedNames = [];
    private bool isDamaged;

    private Parser(SourceText source, Problems problems)
        : base(source, problems)
    {
    }

    /// <summary>Whether a keyword starts a declaration here, and is not misused as a name.</summary>
    private bool AtDeclaration => Current.Kind == TokenKind.Keyword && (FileWords.Contains(Current.Text) || AgentWords.Contains(Current.Text))
        && (Following.Kind != TokenKind.Symbol || Following.Text is "(" or "!");

    private bool AtFileDeclaration => AtDeclaration && !AgentWords.Contains(Current.Text);

    /// <exception cref="InputException">The text is past a limit, or has too many errors. Other errors are only collected.</exception>
    public static FileSyntax Parse(SourceText source, Problems problems)
    {
        var parser = new Parser(source, problems);
        List<DeclarationSyntax> declarations = [];
        while (!parser.AtEnd)
        {
            parser.OpenBraces = 0;
            parser.Attempt(declarations, parser.Declaration);
        }

        declarations =
            [.. declarations.SelectMany(IEnumerable<DeclarationSyntax> (declaration) => declaration is WorldsSyntax several ? several.Worlds : [declaration])];
        return new FileSyntax(source, declarations, parser.skippedNames, parser.isDamaged || parser.IsCutShort);
    }

    private DeclarationSyntax? Declaration()
    {
        Token first = Current;
        DeclarationSyntax? declaration = first.Word switch
        {
            "import" => Import(),
            "const" => Constant(),
            "type" => new TypeSyntax(NameAfterKeyword(), After("=", Type)),
            "var" => Variable(),
            "channel" => Channel(),
            "def" => Definition(),
            "block" => NamedBlock(),
            "init" or "final" => new ConditionSyntax(Advance(), Condition()),
            "fairness" => Fairness(),
            "spec" => new SpecSyntax(NameAfterKeyword(), After(":", Condition)),
            "symmetry" => Symmetry(),
            "order" => Order(),
            "agent" => new AgentSyntax(first, NameAfterKeyword(), Bracketed(Binder), Members(AgentMember)),
            "world" => Worlds(),
            "belief" or "desire" or "intention" => new AgentSyntax(first, Advance(), [], Members(AttitudeMember)),
            "actual" => Actual(),
            _ => Stray(),
        };
        return declaration is null ? null : Finish(declaration, first);
    }

    private DeclarationSyntax? Stray()
    {
        if (Accept(";"))
        {
            return null;
        }

        // After one brace too many, all that is left of the agent stands here: that is one mistake.
        bool isOfAgent = At("}") || AgentWords.Contains(Current.Fixed);
        if (isOfAgent && isDamaged)
        {
            Skip(0, Current);
            return null;
        }

        isDamaged |= isOfAgent;
        throw isOfAgent && !At("}")
            ? Fail(Current, $"'{Current.Text}' stands only inside an agent")
            : Unexpected("a declaration", NearNames.Hint(Current.Text, FileWords));
    }

    private DeclarationSyntax Finish(DeclarationSyntax declaration, Token first)
    {
        if (declaration is not (AgentSyntax or WorldsSyntax or ActionSyntax or BlockSyntax))
        {
            ExpectSemicolon();
        }

        return declaration with { Span = From(first) };
    }

    private ImportSyntax Import()
    {
        Advance();
        return Current.Kind == TokenKind.Path ? new ImportSyntax(Advance()) : throw Unexpected("a path in double quotes");
    }

    private ConstantSyntax Constant()
    {
        (Token name, ExpressionSyntax[] dimensions) = (NameAfterKeyword(), Bracketed(Dimension));
        Expect("=");
        return dimensions.Length == 0 && At("[") && Following.Fixed != "]"
            ? throw Fail(Current, $"a table names the type of its index, as in const {name.Text}[1..3] = [...]")
            : new ConstantSyntax(name, dimensions, Entries());
    }

    private DefinitionSyntax Definition() => new(NameAfterKeyword(), Parameters(), After("=", Condition));

    private BlockSyntax NamedBlock() => new(NameAfterKeyword(), At("(") ? Parameters() : throw Unexpected("'('"), Block());

    private DeclarationSyntax Symmetry()
    {
        List<Token> names = [NameAfterKeyword()];
        if (At("[") || At(":"))
        {
            return new SymmetrySyntax(names[0], Bracketed(Binder), After(":", Mappings));
        }

        while (Accept(","))
        {
            names.Add(ExpectName());
        }

        return new SymmetricTypesSyntax(names);
    }

    private VariableSyntax Variable() => new(NameAfterKeyword(), Bracketed(Dimension), After(":", Type), Accept("=") ? Condition() : null);

    private ExpressionSyntax Dimension() => Following.Fixed == "in" ? Binder() : Type();

    private OrderSyntax Order()
    {
        Advance();
        ExpressionSyntax[] binders = Bracketed(Binder);
        List<ExpressionSyntax> places = [binders.Length == 0 ? Path() : After(":", Path)];
        while (Accept(","))
        {
            places.Add(Path());
        }

        return new OrderSyntax(binders, places);
    }

    private List<MappingSyntax> Mappings()
    {
        List<MappingSyntax> mappings = [];
        do
        {
            mappings.Add(new MappingSyntax(Path(), After("->", Path)));
        }
        while (Accept(","));
        return mappings;
    }

    private ChannelSyntax Channel()
    {
        Token name = NameAfterKeyword();
        ExpressionSyntax[] dimensions = Bracketed(Type);
        ExpressionSyntax type = After(":", Type);
        ExpectContextual("capacity");
        var channel = new ChannelSyntax(name, dimensions, type, Condition());
        while ((Current.IsContextual("unordered") && !channel.IsUnordered) || (Current.IsContextual("lossy") && !channel.IsLossy))
        {
            channel = Advance().Text == "lossy" ? channel with { IsLossy = true } : channel with { IsUnordered = true };
        }

        return channel;
    }

    private List<Token> Parameters()
    {
        List<Token> parameters = [];
        if (Accept("("))
        {
            while (!At(")") && (parameters.Count == 0 || Accept(",")))
            {
                parameters.Add(ExpectName());
            }

            Expect(")");
        }

        return parameters;
    }

    private DeclarationSyntax Fairness()
    {
        Token keyword = Advance();
        return At("weak") || (Current.IsContextual("strong") && Following.IsName)
            ? new FairGroupsSyntax(Advance().Text == "strong", List(Path))
            : new ConditionSyntax(keyword, Condition());
    }

    private List<DeclarationSyntax> Members(Func<DeclarationSyntax> member)
    {
        Token open = Expect("{");
        List<DeclarationSyntax> members = [];
        while (!At("}") && !AtEnd && !AtFileDeclaration)
        {
            OpenBraces = 1;
            Token first = Current;
            Attempt(members, () => Accept(";") ? null : Finish(member(), first));
        }

        CloseBrace(open);
        return members;
    }

    private DeclarationSyntax AgentMember() => Current.Word switch
    {
        "var" => Variable(),
        "def" => Definition(),
        "block" => NamedBlock(),
        "observes" => new ObservesSyntax(After("observes", () => List(Condition))),
        "action" or "sync" => Action(isSync: At("sync")),
        _ => throw UnexpectedMember("var", "def", "block", "observes", "action", "sync"),
    };

    private SyntaxException UnexpectedMember(params string[] words) =>
        Unexpected($"'{string.Join("', '", words[..^1])}' or '{words[^1]}'", NearNames.Hint(Current.Text, words));

    private ActionSyntax Action(bool isSync) => new(NameAfterKeyword(), isSync, Bracketed(ActionIndex), Guard(), Body());

    private ExpressionSyntax? Guard() => Accept("when") ? Condition() : null;

    private ExpressionSyntax ActionIndex() => Following.Fixed == "in" ? Binder() : Condition();

    private List<StatementSyntax> Body() => At("{") || At(";") ? Block() : throw Unexpected("'{' or ';'", NearNames.Hint(Current.Text, ["when"]));

    private void CloseBrace(Token open)
    {
        if (!Accept("}"))
        {
            if (!isDamaged)
            {
                Fail(Current, $"expected '}}' to close the '{{' of line {open.Span.Source.Locate(open.Span.Start).Line}");
            }

            isDamaged = true;
        }
    }

    private Token NameAfterKeyword()
    {
        Advance();
        return ExpectName();
    }

    private T After<T>(string symbol, Func<T> parse)
    {
        Expect(symbol);
        return parse();
    }

    private ExpressionSyntax[] Bracketed(Func<ExpressionSyntax> item)
    {
        if (!Accept("["))
        {
            return [];
        }

        ExpressionSyntax[] items = List(item);
        Expect("]");
        return items;
    }

    private void Attempt<T>(List<T> items, Func<T?> parse)
        where T : class
    {
        (Token first, int braces, int depth) = (Current, OpenBraces, Depth);
        try
        {
            if (parse() is T item)
            {
                items.Add(item);
            }

            return;
        }
        catch (SyntaxException)
        {
            Depth = depth;
        }

        Skip(braces, first);

        // The lexer has reported its errors in this stretch already.
        var lexer = new Lexer(From(first), Problems);
        for (Token token; (token = lexer.Next()).Kind != TokenKind.End;)
        {
            skippedNames.Add(token.Text);
        }
    }

    /// <summary>Moves past the construct that began with a token, inside so many braces.</summary>
    private void Skip(int braces, Token first)
    {
        bool isAgent = braces == 0 && (first.Fixed == "agent" || first.IsName);
        while (!AtEnd)
        {
            bool startsNext = Current.StartsLine && (isAgent && OpenBraces > 0 ? AtFileDeclaration : AtDeclaration);
            if (!ReferenceEquals(Current, first) && (startsNext || (At("}") && OpenBraces == braces && braces > 0)))
            {
                // An agent that lacks its opening brace spills its members.
                isDamaged |= first.Fixed == "agent" || (OpenBraces > braces && first.Fixed is not ("var" or "type"));
                break;
            }

            string skipped = Advance().Fixed;
            bool ends = skipped == ";" ? OpenBraces <= braces || first.Fixed is "var" or "type"
                : skipped == "}" && OpenBraces <= braces && (Current.StartsLine || Current.IsName) && !At("else");
            if (ends || (Previous.Kind == TokenKind.Invalid && ReferenceEquals(Previous, first) && Current.StartsLine))
            {
                break;
            }
        }

        OpenBraces = braces;
    }
}
