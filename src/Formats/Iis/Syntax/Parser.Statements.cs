namespace ExplicitCheck.Formats.Iis;

// Statements. Only 'if' and 'for' are reserved; any other word starts an assignment where it could be a place.
internal sealed partial class Parser
{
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
            statement = SimpleStatement();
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

    private StatementSyntax SimpleStatement() => (Following.Fixed is "=" or "+=" or "-=" or "[" or "." ? "" : Current.Word) switch
    {
        "send" or "receive" => Transfer(),
        "let" when Following.Kind != TokenKind.Symbol => new LetSyntax(NameAfterKeyword(), After("=", Condition)),
        "choose" when Following.Kind != TokenKind.Symbol => Choose(),
        "assert" => Assert(),
        _ when Current.IsName && Following.Fixed == "(" => new ExpandSyntax(Call()),
        _ => new AssignSyntax(Path(), At("+=") || At("-=") ? Advance() : Expect("="), Condition()),
    };

    private ChooseSyntax Choose()
    {
        Advance();
        return new ChooseSyntax(List(Binder), Accept(":") ? Condition() : null);
    }

    private AssertSyntax Assert()
    {
        Advance();
        return new AssertSyntax(Condition());
    }

    private TransferSyntax Transfer()
    {
        bool isSend = Advance().Text == "send";
        ExpressionSyntax? message = !isSend && Current.IsContextual("from") ? null : Condition();
        ExpectContextual(isSend ? "to" : "from");
        var transfer = new TransferSyntax(isSend, message, Path());
        return message is null && Current.IsContextual("into")
            ? transfer with { Name = NameAfterKeyword(), Condition = Accept(":") ? Condition() : null }
            : transfer;
    }
}
