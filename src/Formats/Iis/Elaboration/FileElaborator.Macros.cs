namespace ExplicitCheck.Formats.Iis;

// Definitions and named blocks.
internal sealed partial class FileElaborator
{
    private readonly Dictionary<IReadOnlyList<StatementSyntax>, bool> chooses = [];

    /// <summary>Looks into a definition or a block that nothing uses. Recursion is an error there too; other mistakes are warnings.</summary>
    public void Probe(MacroSymbol macro)
    {
        (isProbing, IsDead, IsInSpec, macro.IsExpanded) = (true, true, macro is DefinitionSymbol, true);
        Scope scope = Scope.Top.Expand(macro);
        foreach (Token parameter in macro.Syntax.Parameters)
        {
            scope = scope.With(new ValueBinding(parameter.Text, Term.Unknown));
        }

        if (macro.Syntax is BlockSyntax block)
        {
            var nobody = new AgentInstance(-1, "", new AgentSyntax(block.Name, block.Name, [], []), Scope.Top);
            ClauseBuilder.Probe(this, macro.Owner ?? nobody, block, scope);
        }
        else
        {
            Elaborate(((DefinitionSyntax)macro.Syntax).Body, scope);
        }

        (isProbing, IsDead, IsInSpec) = (false, false, false);
    }

    public Term Expand(DefinitionSymbol definition, ExpressionSyntax use, IReadOnlyList<ExpressionSyntax> arguments, Scope scope)
    {
        if (!MayExpand(definition, use, arguments, scope))
        {
            return Term.Unknown;
        }

        string? key = KeyOf(definition, arguments, scope);
        if (Reuse(key, use.Span) is Term known)
        {
            return known;
        }

        int heads = UnguardedHeads;
        ExpressionSyntax? outer = OutermostUse;
        OutermostUse ??= isProbing ? null : use;
        Term term = Elaborate(((DefinitionSyntax)definition.Syntax).Body, BodyScope(definition, arguments, scope));
        OutermostUse = outer;
        Remember(UnguardedHeads == heads ? key : null, term);
        return term;
    }

    /// <param name="add">Given the statements of the block, and their scope.</param>
    public void ExpandBlock(CallSyntax use, Scope scope, Action<IReadOnlyList<StatementSyntax>, Scope> add)
    {
        Symbol? symbol = Callee(use.Name.Text, scope);
        if (symbol is not BlockSymbol block)
        {
            IEnumerable<Symbol> known = Symbols.InOrder.Concat(scope.Agent?.Members.Values.ToArray() ?? []).OfType<BlockSymbol>();
            _ = symbol is null
                ? ReportUnknown(use.Name, "block", known.Select(other => other.Name.Text))
                : Error(use.Name.Span, $"'{use.Name.Text}' is {symbol.Description}; only a block can stand as a statement");
        }
        else if (MayExpand(block, use, use.Children, scope))
        {
            ExpressionSyntax? outer = OutermostUse;
            OutermostUse ??= isProbing ? null : use;
            add(((BlockSyntax)block.Syntax).Body, BodyScope(block, use.Children, scope));
            OutermostUse = outer;
        }
    }

    /// <summary>Whether there is a <c>choose</c> among some statements, or in a block that they use.</summary>
    public bool Chooses(IReadOnlyList<StatementSyntax> statements, Scope scope)
    {
        // The first answer ends a recursion, which is reported when it is expanded.
        if (chooses.TryAdd(statements, false))
        {
            chooses[statements] = statements.Any(statement => statement switch
            {
                IfSyntax branch => Chooses(branch.Then, scope) || Chooses(branch.Else, scope),
                ForSyntax loop => Chooses(loop.Body, scope),
                ExpandSyntax use => Callee(use.Call.Name.Text, scope) is BlockSymbol block && Nested(block, use.Span),
                _ => statement is ChooseSyntax,
            });
        }

        return chooses[statements];

        bool Nested(BlockSymbol block, TextSpan use)
        {
            Descend(use);
            bool found = Chooses(((BlockSyntax)block.Syntax).Body, Scope.Top.Expand(block));
            Ascend();
            return found;
        }
    }

    /// <summary>What a name with arguments stands for. An agent's variable takes none, so it hides nothing here.</summary>
    private Symbol? Callee(string name, Scope scope) => scope.Agent?.Members.GetValueOrDefault(name) as MacroSymbol ?? Symbols.Names.GetValueOrDefault(name);

    private static Scope BodyScope(MacroSymbol macro, IReadOnlyList<ExpressionSyntax> arguments, Scope scope)
    {
        Scope body = scope.Expand(macro);
        for (int i = 0; i < arguments.Count; i++)
        {
            body = body.With(new ArgumentBinding(macro.Syntax.Parameters[i].Text, arguments[i], scope));
        }

        return body;
    }

    private bool MayExpand(MacroSymbol macro, ExpressionSyntax use, IReadOnlyList<ExpressionSyntax> arguments, Scope scope)
    {
        MacroSyntax syntax = macro.Syntax;
        for (Expansion? open = scope.Expansion; open is not null; open = open.User)
        {
            if (ReferenceEquals(open.Macro, syntax))
            {
                Problems.Error(use.Span.Position, $"'{syntax.Name.Text}' is recursive, which a "
                    + (macro is BlockSymbol ? "'block' may not be" : "'def' may not be; a fixpoint is written with mu or nu"));

                // Going on could take time exponential in the number of definitions on the cycle.
                Problems.ThrowIfAny();
            }
        }

        if (arguments.Count != syntax.Parameters.Count)
        {
            Error(use.Span, $"'{syntax.Name.Text}' takes {syntax.Parameters.Count} argument{(syntax.Parameters.Count == 1 ? "" : "s")}, not {arguments.Count}");
            return false;
        }

        if (isProbing && macro.IsExpanded)
        {
            foreach (ExpressionSyntax argument in arguments.Where(argument => argument is not (NameSyntax or IndexSyntax or MemberSyntax or SetSyntax)))
            {
                Elaborate(argument, scope);
            }

            return false;
        }

        macro.IsExpanded = true;
        Spend(arguments.Count, use.Span);
        return true;
    }
}
