using System.Globalization;

namespace ExplicitCheck.Formats.Iis;

/// <summary>Elaborates expressions against the declarations of a file: here its constants, types and definitions.</summary>
internal sealed partial class FileElaborator(SymbolTable symbols, Problems problems) : Elaborator(problems)
{
    private bool isProbing;

    public SymbolTable Symbols { get; } = symbols;

    protected override IEnumerable<Domain> Enumerations => Symbols.Enumerations;

    public override Term Error(TextSpan span, string message)
    {
        if (!isProbing)
        {
            return base.Error(span, message);
        }

        Problems.Warn(span.Position, message);
        return Term.Unknown;
    }

    /// <summary>Works out a constant or a named type, unless that is done.</summary>
    public void Settle(LazySymbol symbol)
    {
        if (symbol.IsStarted)
        {
            if (!symbol.IsFinished)
            {
                Error(symbol.Name.Span, $"'{symbol.Name.Text}' is defined in terms of itself");
            }

            return;
        }

        (bool wasDead, ExpressionSyntax? use, AgentInstance? world) = (IsDead, OutermostUse, World);
        (symbol.IsStarted, IsDead, OutermostUse, World) = (true, false, null, null);
        Descend(symbol.Name.Span);
        if (symbol is ConstantSymbol constant)
        {
            Term value = ConstantTerm(constant.Syntax.Value, Scope.Top, "the value of a 'const'");
            constant.Value = constant.Override is null ? value : Overridden(constant, value);
        }
        else if (symbol is TypeSymbol type)
        {
            type.Type = TypeOf(type.Syntax.Type, Scope.Top);
        }

        Ascend();
        (symbol.IsFinished, IsDead, OutermostUse, World) = (true, wasDead, use, world);
    }

    /// <summary>Looks into a definition that nothing uses. Recursion is an error there too; other mistakes are warnings.</summary>
    public void Probe(DefinitionSymbol definition)
    {
        (isProbing, IsDead, IsInSpec, definition.IsExpanded) = (true, true, true, true);
        Scope scope = Scope.Top.Expand(definition.Syntax);
        foreach (Token parameter in definition.Syntax.Parameters)
        {
            scope = scope.With(new ValueBinding(parameter.Text, Term.Unknown));
        }

        Elaborate(definition.Syntax.Body, scope);
        (isProbing, IsDead, IsInSpec) = (false, false, false);
    }

    protected override Domain? DeclaredType(ExpressionSyntax syntax, Scope scope)
    {
        if (syntax is SetSyntax && Symbols.EnumerationAt(syntax) is Domain enumeration)
        {
            return enumeration;
        }

        if (syntax is not NameSyntax { Name: var name })
        {
            Error(syntax.Span, "an enumeration cannot be declared here; name it with 'type' and use that name");
        }
        else if (Symbols.Names.GetValueOrDefault(name.Text) is TypeSymbol type)
        {
            Settle(type);
            return type.Type;
        }
        else if (scope.Find(name.Text) is not null || Symbols.Names.ContainsKey(name.Text) || name.Text is "int" or "integer" or "byte")
        {
            Error(name.Span, $"'{name.Text}' is not a type; integers need a range, such as 0..9");
        }
        else
        {
            ReportUnknown(name, "type", Symbols.InOrder.OfType<TypeSymbol>().Select(known => known.Name.Text).Append("bool"));
        }

        return null;
    }

    protected override IEnumerable<NamedAction>? Actions => Symbols.Worlds is not null ? null
        : Symbols.Labels.Select(label => new NamedAction(label.Text, label.Shares.ConvertAll(share => share[0].Agent!), label.Events));

    protected override bool Declares(string name, Scope scope) => Symbols.Names.GetValueOrDefault(name) is DefinitionSymbol;

    protected override Term Call(CallSyntax call, Scope scope)
    {
        Token name = call.Name;
        Symbol? symbol = Symbols.Names.GetValueOrDefault(name.Text);
        if (symbol is DefinitionSymbol definition)
        {
            return Expand(definition, call, call.Children, scope);
        }

        if (WorldSystem.AttitudeOf(name.Text) is string attitude)
        {
            return call.Children is [_] ? AttitudeOperator(attitude, call, scope) : Error(name.Span, $"'{name.Text}' takes one formula");
        }

        if (name.Text is "length" or "head")
        {
            return call.Children is [var channel] ? Peek(name, channel, scope) : Error(name.Span, $"'{name.Text}' takes one channel");
        }

        return symbol is not null
            ? Error(name.Span, $"'{name.Text}' is {symbol.Description}, and takes no arguments")
            : ReportUnknown(name, "definition", Symbols.InOrder.OfType<DefinitionSymbol>().Select(known => known.Name.Text).Concat(Spellings.Keywords));
    }

    /// <summary>Reports a name that is not declared, unless a declaration that did not parse may have had it.</summary>
    public Term ReportUnknown(Token name, string kind, IEnumerable<string> known, string? advice = null) =>
        Symbols.File.SkippedNames.Contains(name.Text) || !Problems.IsFirstAt(name.Span.Position)
            ? Term.Unknown
            : Error(name.Span, $"unknown {kind} '{name.Text}'{advice ?? NearNames.Hint(name.Text, known)}");

    private Term Overridden(ConstantSymbol constant, Term original)
    {
        string text = constant.Override!.Trim();
        return original switch
        {
            ValueTerm { Type: null } => original,
            ValueTerm { Type.Kind: DomainKind.Integer }
                when long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long number) =>
                Term.Number(new Constant(number)),
            ValueTerm { Type.Kind: DomainKind.Boolean } when text is "true" or "false" => Term.Truth(Expressions.Truth(text == "true")),
            LiteralTerm when Symbols.Names.GetValueOrDefault(text) is LiteralSymbol or WorldSymbol { Worlds: not null } => new LiteralTerm(text),
            _ => Error(constant.Name.Span, $"'{constant.Name.Text}' cannot be set to '{text}': it needs " + original switch
            {
                LiteralTerm => "a literal",
                ValueTerm { Type.Kind: DomainKind.Boolean } => "true or false",
                _ => "an integer of at most 64 bits",
            }),
        };
    }

    private Term Expand(DefinitionSymbol definition, ExpressionSyntax use, IReadOnlyList<ExpressionSyntax> arguments, Scope scope)
    {
        DefinitionSyntax syntax = definition.Syntax;
        for (Expansion? open = scope.Expansion; open is not null; open = open.User)
        {
            if (ReferenceEquals(open.Definition, syntax))
            {
                Problems.Error(use.Span.Position, $"'{syntax.Name.Text}' is recursive, which a 'def' may not be; a fixpoint is written with mu or nu");

                // Going on could take time exponential in the number of definitions on the cycle.
                Problems.ThrowIfAny();
            }
        }

        if (arguments.Count != syntax.Parameters.Count)
        {
            return Error(
                use.Span, $"'{syntax.Name.Text}' takes {syntax.Parameters.Count} argument{(syntax.Parameters.Count == 1 ? "" : "s")}, not {arguments.Count}");
        }

        if (isProbing && definition.IsExpanded)
        {
            foreach (ExpressionSyntax argument in arguments.Where(argument => argument is not (NameSyntax or IndexSyntax or MemberSyntax or SetSyntax)))
            {
                Elaborate(argument, scope);
            }

            return Term.Unknown;
        }

        definition.IsExpanded = true;
        Spend(arguments.Count, use.Span);
        string? key = KeyOf(syntax, arguments, scope);
        if (Reuse(key, use.Span) is Term known)
        {
            return known;
        }

        int heads = UnguardedHeads;
        Scope body = scope.Expand(syntax);
        for (int i = 0; i < arguments.Count; i++)
        {
            body = body.With(new ArgumentBinding(syntax.Parameters[i].Text, arguments[i], scope));
        }

        ExpressionSyntax? outer = OutermostUse;
        OutermostUse ??= isProbing ? null : use;
        Term term = Elaborate(syntax.Body, body);
        OutermostUse = outer;
        Remember(UnguardedHeads == heads ? key : null, term);
        return term;
    }
}
