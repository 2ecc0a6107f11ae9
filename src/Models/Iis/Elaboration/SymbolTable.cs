namespace ExplicitCheck.Models.Iis;

/// <summary>The names that a file declares at its top level. The literals of all its enumerations are among them.</summary>
internal sealed class SymbolTable
{
    private readonly Problems problems;
    private readonly Dictionary<ExpressionSyntax, Domain> enumerationAt = [];
    private readonly Dictionary<string, Domain> enumerationOf = [];

    public SymbolTable(FileSyntax file, Problems problems)
    {
        (File, this.problems) = (file, problems);
        Dictionary<string, Symbol> specs = [];
        foreach (DeclarationSyntax declaration in file.Declarations)
        {
            Symbol? symbol = declaration switch
            {
                ConstantSyntax constant => new ConstantSymbol(constant),
                TypeSyntax type => new TypeSymbol(type),
                VariableSyntax variable => new VariableSymbol(variable),
                ChannelSyntax channel => new ChannelSymbol(channel),
                DefinitionSyntax definition => new DefinitionSymbol(definition),
                AgentSyntax agent => new AgentSymbol(agent),
                SpecSyntax spec => new SpecSymbol(spec.Name),
                _ => null,
            };
            if (symbol is not null && Declare(symbol is AgentSymbol ? Agents : symbol is SpecSymbol ? specs : Names, symbol, problems))
            {
                InOrder.Add(symbol);
            }

            DeclareLiterals(declaration);
        }
    }

    public FileSyntax File { get; }

    public Dictionary<string, Symbol> Names { get; } = [];

    /// <summary>Agents have names of their own.</summary>
    public Dictionary<string, Symbol> Agents { get; } = [];

    public List<Symbol> InOrder { get; } = [];

    public IEnumerable<Domain> Enumerations => enumerationOf.Values;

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
        problems.Error(symbol.Name.Span.Position, $"'{symbol.Name.Text}' is already declared as {earlier.Description} on line {line}");
        return false;
    }

    /// <summary>The enumeration that a declaration has at this place.</summary>
    public Domain? EnumerationAt(ExpressionSyntax syntax) => enumerationAt.GetValueOrDefault(syntax);

    private void DeclareLiterals(DeclarationSyntax declaration)
    {
        foreach (DeclarationSyntax member in (declaration as AgentSyntax)?.Members ?? [])
        {
            DeclareLiterals(member);
        }

        if (((declaration as TypeSyntax)?.Type ?? (declaration as VariableSyntax)?.Type ?? (declaration as ChannelSyntax)?.Type) is not SetSyntax set)
        {
            return;
        }

        Dictionary<string, Symbol> own = [];
        foreach (ExpressionSyntax name in set.Children)
        {
            var literal = new LiteralSymbol(((NameSyntax)name).Name);
            if (Declare(own, literal, problems) && Names.GetValueOrDefault(literal.Name.Text) is not LiteralSymbol)
            {
                Declare(Names, literal, problems);
            }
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
