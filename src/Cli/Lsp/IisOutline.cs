using ExplicitCheck.Formats.Iis;

namespace ExplicitCheck.Cli.Lsp;

/// <summary>The outline of an .iis file, from the declarations that parse.</summary>
internal sealed class IisOutline : Outline
{
    private string? agent;

    public IisOutline(SourceText source)
    {
        try
        {
            var lexer = new Lexer(new TextSpan(source, 0, source.Text.Length), new Problems());
            for (Token token; (token = lexer.Next()).Kind != TokenKind.End;)
            {
                Words.Add(WordOf(token));
            }

            foreach (DeclarationSyntax declaration in Parser.Parse(source, new Problems()).Declarations)
            {
                Add(declaration, Stretch.Everywhere);
            }
        }
        catch (InputException)
        {
            // The text is past a limit or has too many errors, as its diagnostics say.
        }
    }

    public override IReadOnlyDictionary<string, string> Keywords => Glossary.Iis;

    public override string CommentMark => "//";

    public override string Spelling(string name) => Spellings.Quote(name);

    protected override IEnumerable<Symbol> Candidates(int offset, int before) => TextOf(before) switch
    {
        "." => Members(NameBeforeIndices(before - 1), SymbolKind.Variable),
        "sync" or "move" => Symbols.Where(symbol => symbol.Kind == SymbolKind.Action),
        _ => InScope(offset).Where(symbol => symbol.Kind is not (SymbolKind.Action or SymbolKind.Spec)),
    };

    private static Stretch Of(TextSpan span) => new(span.Start, span.End);

    private static Word WordOf(Token token) => new(token.Text, Of(token.Span), token.IsName);

    /// <summary>In <c>Train[i + 1]</c>, the <c>Train</c>.</summary>
    private string NameBeforeIndices(int last)
    {
        for (int open = 0; last >= 0 && (open > 0 || TextOf(last) == "]"); last--)
        {
            open += TextOf(last) switch { "]" => 1, "[" => -1, _ => 0 };
        }

        return TextOf(last);
    }

    private void Declare(Token name, SymbolKind kind, Stretch declaration, Stretch scope) => Symbols.Add(new(WordOf(name), kind, declaration, scope, agent));

    private void Add(DeclarationSyntax declaration, Stretch scope)
    {
        Stretch whole = Of(declaration.Span);
        switch (declaration)
        {
            case ConstantSyntax constant:
                Declare(constant.Name, SymbolKind.Constant, whole, scope);
                Add(whole, constant.Value);
                break;
            case TypeSyntax type:
                Declare(type.Name, SymbolKind.Type, whole, scope);
                AddValues(type.Type, whole);
                break;
            case VariableSyntax variable:
                Declare(variable.Name, SymbolKind.Variable, whole, scope);
                AddValues(variable.Type, whole);
                Add(whole, [.. variable.Dimensions, variable.Initial]);
                break;
            case ChannelSyntax channel:
                Declare(channel.Name, SymbolKind.Variable, whole, scope);
                AddValues(channel.Type, whole);
                break;
            case DefinitionSyntax definition:
                Declare(definition.Name, SymbolKind.Definition, whole, scope);
                Symbols.AddRange(definition.Parameters.Select(name => new Symbol(WordOf(name), SymbolKind.Binder, whole, whole)));
                Add(whole, definition.Body);
                break;
            case SpecSyntax spec:
                Declare(spec.Name, SymbolKind.Spec, whole, scope);
                Add(whole, spec.Formula);
                break;
            case LabelSyntax label:
                Declare(label.Name, SymbolKind.Definition, whole, Stretch.Everywhere);
                Add(whole, label.Condition);
                break;
            case SeesSyntax sees:
                Add(whole, [.. sees.Binders, sees.Guard]);
                break;
            case ConditionSyntax condition:
                Add(whole, condition.Condition);
                break;
            case ActionSyntax action:
                Declare(action.Name, SymbolKind.Action, whole, scope);
                Add(whole, [.. action.Indices, action.Guard]);
                Add(action.Body);
                break;
            case AgentSyntax syntax:
                if (syntax.IsAgent || syntax.IsWorld)
                {
                    Declare(syntax.Name, syntax.IsAgent ? SymbolKind.Agent : SymbolKind.World, whole, scope);
                }

                agent = syntax.Name.Text;
                Add(whole, syntax.Binders);
                syntax.Members.ToList().ForEach(member => Add(member, whole));
                agent = null;
                break;
        }
    }

    private void AddValues(ExpressionSyntax type, Stretch declaration)
    {
        foreach (NameSyntax value in type is SetSyntax ? type.Children.OfType<NameSyntax>() : [])
        {
            Declare(value.Name, SymbolKind.Value, declaration, Stretch.Everywhere);
        }
    }

    private void Add(IEnumerable<StatementSyntax> statements)
    {
        foreach (StatementSyntax statement in statements)
        {
            (IEnumerable<ExpressionSyntax?> parts, IEnumerable<StatementSyntax> inner) = statement switch
            {
                AssignSyntax assign => ([assign.Place, assign.Value], []),
                IfSyntax branch => ([branch.Condition], branch.Then.Concat(branch.Else)),
                ForSyntax loop => (loop.Binders, loop.Body),
                TransferSyntax transfer => ([transfer.Message, transfer.Channel], []),
                _ => (Enumerable.Empty<ExpressionSyntax?>(), Enumerable.Empty<StatementSyntax>()),
            };
            Add(Of(statement.Span), parts);
            Add(inner);
        }
    }

    /// <summary>Declares the binders in expressions. A binder's scope is whatever holds it directly.</summary>
    private void Add(Stretch holder, params IEnumerable<ExpressionSyntax?> expressions)
    {
        foreach (ExpressionSyntax expression in expressions.OfType<ExpressionSyntax>())
        {
            Stretch whole = Of(expression.Span);
            if (expression is BinderSyntax binder)
            {
                Declare(binder.Name, SymbolKind.Binder, whole, holder);
            }
            else if (expression is FixpointSyntax fixpoint)
            {
                Declare(fixpoint.Variable, SymbolKind.Binder, whole, whole);
            }

            Add(whole, expression.Children);
        }
    }
}
