namespace ExplicitCheck.Formats.Iis;

/// <summary>The names that a file declares at its top level. The literals of all its enumerations are among them.</summary>
internal sealed class SymbolTable
{
    private readonly Problems problems;
    private readonly Dictionary<ExpressionSyntax, Domain?> enumerationAt = [];
    private readonly Dictionary<string, Domain> enumerationOf = [];

    public SymbolTable(FileSyntax file, Problems problems)
    {
        (File, this.problems) = (file, problems);
        Dictionary<string, Symbol> specs = [];
        HashSet<object> bodies = [];
        foreach (DeclarationSyntax declaration in file.Declarations)
        {
            Symbol? symbol = declaration switch
            {
                ConstantSyntax constant => new ConstantSymbol(constant),
                TypeSyntax type => new TypeSymbol(type),
                VariableSyntax variable => new VariableSymbol(variable),
                ChannelSyntax channel => new ChannelSymbol(channel),
                MacroSyntax macro => MacroSymbol.Of(macro, null),
                AgentSyntax agent => new AgentSymbol(agent),
                SpecSyntax spec => new SpecSymbol(spec.Name),
                _ => null,
            };
            if (symbol is not null && Declare(symbol is AgentSymbol ? Agents : symbol is SpecSymbol ? specs : Names, symbol, problems))
            {
                InOrder.Add(symbol);
                DeclareWorld(symbol as AgentSymbol);
            }

            // Worlds that share a body declare its literals once.
            if (declaration is not AgentSyntax body || bodies.Add(body.Members))
            {
                DeclareLiterals(declaration);
            }
        }
    }

    /// <summary>Empty until the events are built.</summary>
    public IReadOnlyList<Label> Labels { get; set; } = [];

    public FileSyntax File { get; }

    public Dictionary<string, Symbol> Names { get; } = [];

    /// <summary>Agents have names of their own.</summary>
    public Dictionary<string, Symbol> Agents { get; } = [];

    public List<Symbol> InOrder { get; } = [];

    public IEnumerable<Domain> Enumerations => Worlds?.Current is { } current ? enumerationOf.Values.Append(current.Domain) : enumerationOf.Values;

    /// <summary>The types with fields that have been made so far, by their literals and fields.</summary>
    public OrderedDictionary<string, Domain> Unions { get; } = [];

    /// <summary>Whether it declares a set, a table, an unordered channel or a literal with fields.</summary>
    public bool HasData { get; private set; }

    /// <summary>Null in a file without worlds.</summary>
    public WorldSystem? Worlds { get; private set; }

    /// <summary>Whether all variables exist. Before that, only constants can be worked out.</summary>
    public bool HasVariables { get; set; }

    public static bool Declare(Dictionary<string, Symbol> scope, Symbol symbol, Problems problems)
    {
        if (scope.TryAdd(symbol.Name.Text, symbol))
        {
            return true;
        }

        Symbol earlier = scope[symbol.Name.Text];
        int line = earlier.Name.Span.Source.Locate(earlier.Name.Span.Start).Line;
        problems.Error(symbol.Name.Span.Position, $"'{symbol.Name.Text}' is already declared as {earlier.Description} on line {line}"
            + (earlier.Name.Span.Source == symbol.Name.Span.Source ? "" : $" of {earlier.Name.Span.Source.Name}"));
        return false;
    }

    /// <summary>Whether a list of literals stands where a declaration may have one.</summary>
    public bool IsDeclared(SetSyntax syntax) => enumerationAt.ContainsKey(syntax);

    /// <summary>The enumeration that a declaration has at this place.</summary>
    public Domain? EnumerationAt(ExpressionSyntax syntax) => enumerationAt.GetValueOrDefault(syntax);

    private void DeclareWorld(AgentSymbol? symbol)
    {
        if (symbol is not { Syntax: { IsWorld: true } syntax })
        {
            return;
        }

        if (Worlds is null)
        {
            Worlds = new WorldSystem(syntax.Keyword);
            Declare(Names, new WorldSymbol(syntax.Keyword, "the current world"), problems);
        }

        Worlds.Declarations.Add(syntax);
        Declare(Names, new WorldSymbol(syntax.Name, "a world") { Worlds = symbol }, problems);
        if (Worlds.Declarations is [.., var previous, _] && previous.Members == syntax.Members)
        {
            return;
        }

        Dictionary<string, Symbol> own = [];
        foreach (LabelSyntax member in syntax.Members.OfType<LabelSyntax>())
        {
            var label = new WorldSymbol(member.Name, "a label") { IsLabel = true };
            if (Declare(own, label, problems) && Names.GetValueOrDefault(member.Name.Text) is not WorldSymbol { IsLabel: true })
            {
                Declare(Names, label, problems);
            }
        }
    }

    private void DeclareLiterals(DeclarationSyntax declaration)
    {
        foreach (DeclarationSyntax member in (declaration as AgentSyntax)?.Members ?? [])
        {
            DeclareLiterals(member);
        }

        IEnumerable<ExpressionSyntax> types = declaration switch
        {
            TypeSyntax type => [type.Type],
            VariableSyntax variable => [.. variable.Dimensions, variable.Type],
            ChannelSyntax channel => [.. channel.Dimensions, channel.Type],
            ConstantSyntax table => table.Dimensions,
            _ => [],
        };
        HasData |= declaration is ConstantSyntax { Dimensions.Count: > 0 } or ChannelSyntax { IsUnordered: true };
        foreach (ExpressionSyntax type in types)
        {
            DeclareLiterals(type, declaration is TypeSyntax named ? Names.GetValueOrDefault(named.Name.Text) as TypeSymbol : null);
        }
    }

    /// <param name="named">The named type in whose declaration this stands.</param>
    private void DeclareLiterals(ExpressionSyntax type, TypeSymbol? named)
    {
        HasData |= type is SetTypeSyntax or VariantSyntax;
        foreach (ExpressionSyntax part in type is SetTypeSyntax or SetSyntax or VariantSyntax ? type.Children : [])
        {
            DeclareLiterals(part, named);
        }

        if (type is not SetSyntax set)
        {
            return;
        }

        bool isUnion = set.Children.Any(literal => literal is VariantSyntax);
        Dictionary<string, Symbol> own = [];
        foreach (ExpressionSyntax written in set.Children)
        {
            var literal = new LiteralSymbol((written as VariantSyntax)?.Name ?? ((NameSyntax)written).Name);
            if (Declare(own, literal, problems) && Names.GetValueOrDefault(literal.Name.Text) is not LiteralSymbol)
            {
                Declare(Names, literal, problems);
            }

            if (isUnion && Names[literal.Name.Text] is LiteralSymbol shared)
            {
                shared.HasFields |= written is VariantSyntax;
                shared.Unions.AddRange(named is null ? [] : [named]);
            }

            HashSet<string> fields = [];
            foreach (Token field in (written as VariantSyntax)?.Fields.Where(field => !fields.Add(field.Text)) ?? [])
            {
                problems.Error(field.Span.Position, $"'{literal.Name.Text}' already has a field '{field.Text}'");
            }
        }

        if (isUnion)
        {
            // The types of its fields may depend on constants, so it is made at its first use.
            enumerationAt[set] = null;
            return;
        }

        // Enumerations with the same literals are one type, numbered as the first of them is.
        string[] sorted = [.. own.Keys];
        Array.Sort(sorted, StringComparer.Ordinal);
        string key = string.Join('\n', sorted);
        enumerationOf.TryAdd(key, Domain.Enumeration([.. own.Keys]));
        enumerationAt[set] = enumerationOf[key];
    }

    private sealed class SpecSymbol(Token name) : Symbol(name)
    {
        public override string Description => "a spec";
    }
}
