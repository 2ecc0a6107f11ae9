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
        if (symbol is ConstantSymbol { Syntax.Dimensions.Count: > 0 } table)
        {
            table.Table = (table.Override is null ? table.Syntax.Value : Given(table)) is { } entries ? TableOf(table.Syntax, entries) : null;
        }
        else if (symbol is ConstantSymbol constant)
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

    protected override IEnumerable<NamedAction>? Actions => Symbols.Worlds is not null ? null
        : Symbols.Labels.Select(label => new NamedAction(label.Text, label.Shares.ConvertAll(share => share[0].Clause.Agent!), label.Events));

    protected override bool Declares(string name, Scope scope) => Callee(name, scope) is DefinitionSymbol or LiteralSymbol { HasFields: true };

    protected override Term Call(CallSyntax call, Scope scope)
    {
        Token name = call.Name;
        Symbol? symbol = Callee(name.Text, scope);
        if (symbol is LiteralSymbol { HasFields: true })
        {
            return Construct(call, scope);
        }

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

        if (Function(call, scope) is { } result)
        {
            return result;
        }

        return symbol is not null
            ? Error(name.Span, $"'{name.Text}' is {symbol.Description}, and {(symbol is BlockSymbol ? "has no value" : "takes no arguments")}")
            : ReportUnknown(name, "definition", Symbols.Names.Values.Where(known => known is DefinitionSymbol or LiteralSymbol { HasFields: true })
                .Select(known => known.Name.Text).Concat(Spellings.Keywords).Concat(["size", "min", "max"]));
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
            not (ValueTerm or LiteralTerm) or ValueTerm { Type.Kind: DomainKind.Union or DomainKind.Set } => OverriddenData(constant, original),
            LiteralTerm when text.Contains('(') => OverriddenData(constant, original),
            LiteralTerm when Symbols.Names.GetValueOrDefault(text) is LiteralSymbol or WorldSymbol { Worlds: not null } => new LiteralTerm(text),
            _ => Error(constant.Name.Span, $"'{constant.Name.Text}' cannot be set to '{text}': it needs " + original switch
            {
                LiteralTerm => "a literal",
                ValueTerm { Type.Kind: DomainKind.Boolean } => "true or false",
                _ => "an integer of at most 64 bits",
            }),
        };
    }

    /// <summary>The value that is given from outside for a constant, as it would be written in the file; null after an error.</summary>
    private ExpressionSyntax? Given(ConstantSymbol constant)
    {
        var source = new SourceText($"-D {constant.Name.Text}", constant.Override!);
        return ExpressionParser.ParseFormula(SourceFiles.Clean(source), Problems, isTable: constant.Syntax.Dimensions.Count > 0);
    }

    private Term OverriddenData(ConstantSymbol constant, Term original)
    {
        if (Given(constant) is not { } syntax)
        {
            return Term.Unknown;
        }

        Term value = ConstantTerm(syntax, Scope.Top, "the value of a 'const'");
        Domain? type = TypeAmong([original, value], syntax.Span);
        _ = type?.Element is { } element ? AsSet(value, element, syntax.Span).Check : Coerce(value, type, syntax.Span);
        return value;
    }
}
