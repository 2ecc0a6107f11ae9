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
        "." => AfterDot(NameBeforeIndices(before - 1)),
        "sync" or "move" => All(SymbolKind.Action),
        "is" when IsKeyword("is") => All(SymbolKind.Value),
        _ when OpensAction(before) => [.. All(SymbolKind.Action), .. All(SymbolKind.Agent)],
        _ => InScope(offset).Where(symbol => symbol.Kind is not (SymbolKind.Action or SymbolKind.Spec)),
    };

    private static Stretch Of(TextSpan span) => new(span.Start, span.End);

    private static Word WordOf(Token token) => new(token.Text, Of(token.Span), token.IsName);

    private IEnumerable<Symbol> All(SymbolKind kind) => Symbols.Where(symbol => symbol.Kind == kind);

    /// <summary>A contextual word is a keyword unless the model declares it.</summary>
    private bool IsKeyword(string word) => !Symbols.Exists(symbol => symbol.Name.Text == word);

    private bool OpensAction(int word) => TextOf(word) == "(" && TextOf(word - 1) is "fired" or "enabled" && IsKeyword(TextOf(word - 1));

    /// <summary>An agent's members, or else fields: the outline knows no types, so it offers those of all literals.</summary>
    private IEnumerable<Symbol> AfterDot(int owner) =>
        OpensAction(owner - 1) ? Members(TextOf(owner), SymbolKind.Action)
        : Symbols.Exists(symbol => symbol.Agent == TextOf(owner))
            ? [.. Members(TextOf(owner), SymbolKind.Variable), .. Members(TextOf(owner), SymbolKind.Definition)]
        : All(SymbolKind.Field);

    /// <summary>In <c>Train[i + 1]</c>, the index of the word <c>Train</c>.</summary>
    private int NameBeforeIndices(int last)
    {
        for (int open = 0; last >= 0 && (open > 0 || TextOf(last) == "]"); last--)
        {
            open += TextOf(last) switch { "]" => 1, "[" => -1, _ => 0 };
        }

        return last;
    }

    private void Declare(Token name, SymbolKind kind, Stretch declaration, Stretch scope) => Symbols.Add(new(WordOf(name), kind, declaration, scope, agent));

    private void Add(DeclarationSyntax declaration, Stretch scope)
    {
        Stretch whole = Of(declaration.Span);
        switch (declaration)
        {
            case ImportSyntax import:
                Imports.Add(import.Path.Text);
                break;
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
                Declare(macro.Name, macro is BlockSyntax ? SymbolKind.Block : SymbolKind.Definition, whole, scope);
                Symbols.AddRange(macro.Parameters.Select(name => new Symbol(WordOf(name), SymbolKind.Binder, whole, whole)));
                Add(whole, (macro as DefinitionSyntax)?.Body);
                Add((macro as BlockSyntax)?.Body ?? [], whole.End);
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
                Add(action.Body, whole.End);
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
            if (type is SetSyntax && part is NameSyntax value)
            {
                Declare(value.Name, SymbolKind.Value, declaration, Stretch.Everywhere);
            }
            else if (part is VariantSyntax variant)
            {
                Declare(variant.Name, SymbolKind.Value, Of(variant.Span), Stretch.Everywhere);
                variant.Fields.ToList().ForEach(field => Declare(field, SymbolKind.Field, Of(variant.Span), Stretch.Nowhere));
            }

            AddValues(part, declaration);
        }
    }

    /// <param name="statements">Those of one block.</param>
    /// <param name="end">Where the block ends, and with it the names that its statements give.</param>
    private void Add(IEnumerable<StatementSyntax> statements, int end)
    {
        foreach (StatementSyntax statement in statements)
        {
            Stretch whole = Of(statement.Span);
            switch (statement)
            {
                case AssignSyntax assign:
                    Add(whole, assign.Place, assign.Value);
                    break;
                case AssertSyntax assert:
                    Add(whole, assert.Condition);
                    break;
                case ExpandSyntax expand:
                    Add(whole, expand.Call);
                    break;
                case LetSyntax let:
                    Declare(let.Name, SymbolKind.Binder, whole, new(whole.End, end));
                    Add(whole, let.Value);
                    break;
                case ChooseSyntax choose:
                    Add(whole with { End = end }, [.. choose.Binders, choose.Condition]);
                    break;
                case IfSyntax branch:
                    Add(whole, branch.Condition);
                    Add(branch.Then, branch.Else is [var first, ..] ? first.Span.Start - 1 : whole.End);
                    Add(branch.Else, whole.End);
                    break;
                case ForSyntax loop:
                    Add(whole, loop.Binders);
                    Add(loop.Body, whole.End);
                    break;
                case TransferSyntax transfer:
                    Add(whole, transfer.Message, transfer.Channel, transfer.Condition);
                    if (transfer.Name is Token name)
                    {
                        Declare(name, SymbolKind.Binder, whole, new(name.Span.End, end));
                    }

                    break;
            }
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
