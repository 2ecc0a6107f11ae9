using ExplicitCheck.Formats.Iis;

namespace ExplicitCheck.Cli.Lsp;

/// <summary>The outline of an .iis file, from the declarations that parse.</summary>
internal sealed class IisOutline : Outline
{
    /// <summary>Fields have names apart from all else, and are meant only after a dot.</summary>
    private readonly List<Symbol> fields = [];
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
        "." => Members(NameBeforeIndices(before - 1), SymbolKind.Variable)
            .Concat(Members(NameBeforeIndices(before - 1), SymbolKind.Definition)).ToList() is [_, ..] members ? members : fields,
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
                Add(whole, [.. constant.Dimensions, constant.Value]);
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
            case MacroSyntax macro:
                Declare(macro.Name, SymbolKind.Definition, whole, scope);
                Symbols.AddRange(macro.Parameters.Select(name => new Symbol(WordOf(name), SymbolKind.Binder, whole, whole)));
                Add(whole, (macro as DefinitionSyntax)?.Body);
                Add((macro as BlockSyntax)?.Body ?? [], whole);
                break;
            case ObservesSyntax observes:
                Add(whole, observes.Places);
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
                Add(action.Body, whole);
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
        foreach (ExpressionSyntax part in type is SetSyntax or SetTypeSyntax or VariantSyntax ? type.Children : [])
        {
            if (type is SetSyntax)
            {
                Declare((part as VariantSyntax)?.Name ?? ((NameSyntax)part).Name, SymbolKind.Value, declaration, Stretch.Everywhere);
            }

            fields.AddRange((part as VariantSyntax)?.Fields.Select(name => new Symbol(WordOf(name), SymbolKind.Variable, Of(part.Span), Of(part.Span))) ?? []);
            AddValues(part, declaration);
        }
    }

    /// <param name="holder">What they stand in, to the end of which a name that one of them binds is seen.</param>
    private void Add(IEnumerable<StatementSyntax> statements, Stretch holder)
    {
        foreach (StatementSyntax statement in statements)
        {
            (IEnumerable<ExpressionSyntax?> parts, IEnumerable<StatementSyntax> inner) = statement switch
            {
                AssignSyntax assign => ([assign.Place, assign.Value], []),
                IfSyntax branch => ([branch.Condition], branch.Then.Concat(branch.Else)),
                ForSyntax loop => (loop.Binders, loop.Body),
                TransferSyntax transfer => ([transfer.Message, transfer.Channel, transfer.Condition], []),
                LetSyntax let => ([let.Value], []),
                AssertSyntax assertion => ([assertion.Condition], []),
                ChooseSyntax choice => ([.. choice.Binders, choice.Condition], []),
                ExpandSyntax use => ([use.Call], []),
                _ => (Enumerable.Empty<ExpressionSyntax?>(), Enumerable.Empty<StatementSyntax>()),
            };
            Stretch whole = Of(statement.Span), rest = new(whole.Start, holder.End);
            if (((statement as LetSyntax)?.Name ?? (statement as TransferSyntax)?.Name) is { } name)
            {
                Declare(name, SymbolKind.Binder, whole, rest);
            }

            Add(statement is ChooseSyntax ? rest : whole, parts);
            Add(inner, whole);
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
