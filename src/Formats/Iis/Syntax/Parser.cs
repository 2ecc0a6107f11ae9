namespace ExplicitCheck.Formats.Iis;

/// <summary>Parses a file. After an error it skips to the next declaration or statement.</summary>
internal sealed partial class Parser : ExpressionParser
{
    private static readonly string[] FileWords =
        ["const", "type", "var", "channel", "def", "init", "final", "fairness", "spec", "symmetry", "order", "agent", "world", "actual", "belief", "desire",
            "intention"];

    private static readonly string[] AgentWords = ["var", "observes", "action", "sync"];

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
            "const" => new ConstantSyntax(NameAfterKeyword(), After("=", Condition)),
            "type" => new TypeSyntax(NameAfterKeyword(), After("=", Type)),
            "var" => Variable(),
            "channel" => Channel(),
            "def" => new DefinitionSyntax(NameAfterKeyword(), Parameters(), After("=", Condition)),
            "init" or "final" => new ConditionSyntax(Advance(), Condition()),
            "fairness" => Fairness(),
            "spec" => new SpecSyntax(NameAfterKeyword(), After(":", Condition)),
            "symmetry" => new SymmetrySyntax(NameAfterKeyword(), Bracketed(Binder), After(":", Mappings)),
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
        if (declaration is not (AgentSyntax or WorldsSyntax or ActionSyntax))
        {
            ExpectSemicolon();
        }

        return declaration with { Span = From(first) };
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
        return new ChannelSyntax(name, dimensions, type, Condition());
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

    private DeclarationSyntax AgentMember() => Current.Fixed switch
    {
        "var" => Variable(),
        "observes" => new ObservesSyntax(After("observes", () => List(Path))),
        "action" or "sync" => Action(isSync: At("sync")),
        _ => throw UnexpectedMember(AgentWords),
    };

    private SyntaxException UnexpectedMember(params string[] words) =>
        Unexpected($"'{string.Join("', '", words[..^1])}' or '{words[^1]}'", NearNames.Hint(Current.Text, words));

    private ActionSyntax Action(bool isSync) => new(NameAfterKeyword(), isSync, Bracketed(ActionIndex), Guard(), Body());

    private ExpressionSyntax? Guard() => Accept("when") ? Condition() : null;

    private ExpressionSyntax ActionIndex() => Following.Fixed == "in" ? Binder() : Condition();

    private List<StatementSyntax> Body() => At("{") || At(";") ? Block() : throw Unexpected("'{' or ';'", NearNames.Hint(Current.Text, ["when"]));

    private List<StatementSyntax> Block()
    {
        List<StatementSyntax> statements = [];
        if (!Accept(";"))
        {
            Token open = Expect("{");
            Descend();
            while (!At("}") && !AtEnd && !AtDeclaration)
            {
                Attempt(statements, Statement);
            }

            Depth--;
            CloseBrace(open);
        }

        return statements;
    }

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

    private StatementSyntax? Statement()
    {
        Token first = Current;
        StatementSyntax statement;
        if (Accept(";"))
        {
            return null;
        }
        else if (Accept("if"))
        {
            statement = new IfSyntax(Condition(), Block(), Accept("else") ? Else() : []);
        }
        else if (Accept("for"))
        {
            statement = new ForSyntax(List(Binder), Block());
        }
        else
        {
            bool isTransfer = (first.IsContextual("send") || first.IsContextual("receive")) && Following.Fixed is not ("=" or "[" or ".");
            statement = isTransfer ? Transfer() : new AssignSyntax(Path(), After("=", Condition));
            ExpectSemicolon();
        }

        return statement with { Span = From(first) };
    }

    private List<StatementSyntax> Else()
    {
        Descend();
        List<StatementSyntax> statements = At("if") ? [Statement()!] : Block();
        Depth--;
        return statements;
    }

    private TransferSyntax Transfer()
    {
        bool isSend = Advance().Text == "send";
        ExpressionSyntax? message = !isSend && Current.IsContextual("from") ? null : Condition();
        ExpectContextual(isSend ? "to" : "from");
        return new TransferSyntax(isSend, message, Path());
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
