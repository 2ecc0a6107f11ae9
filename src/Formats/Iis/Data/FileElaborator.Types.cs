using System.Numerics;

namespace ExplicitCheck.Formats.Iis;

// The types that a file declares.
internal sealed partial class FileElaborator
{
    protected override IEnumerable<Domain> UnionsWith(string literal)
    {
        foreach (TypeSymbol type in (Symbols.Names.GetValueOrDefault(literal) as LiteralSymbol)?.Unions.FindAll(type => !type.IsStarted) ?? [])
        {
            Settle(type);
        }

        return Symbols.Unions.Values.Where(type => type.Union!.Find(literal) is not null);
    }

    protected override bool IsLiteral(Token name) => Symbols.Names.GetValueOrDefault(name.Text) is LiteralSymbol or WorldSymbol { Worlds: not null }
        || ReportUnknown(name, "literal", Symbols.Names.Values.OfType<LiteralSymbol>().Select(known => known.Name.Text)) is null;

    protected override bool IsTypeName(Token name, Scope scope) =>
        Symbols.Names.GetValueOrDefault(name.Text) is var symbol && symbol is null or TypeSymbol
        && (symbol is not null || (scope.Find(name.Text) is null && scope.Agent?.Members.ContainsKey(name.Text) != true));

    protected override Domain? DeclaredType(ExpressionSyntax syntax, Scope scope)
    {
        if (syntax is SetSyntax list && Symbols.IsDeclared(list))
        {
            return Symbols.EnumerationAt(list) ?? UnionOf(list, scope);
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
        else if (scope.Find(name.Text) is ArgumentBinding { Argument: NameSyntax } argument)
        {
            return TypeOf(argument.Argument, argument.Scope);
        }
        else if (scope.Find(name.Text) is not null || Symbols.Names.ContainsKey(name.Text) || scope.Agent?.Members.ContainsKey(name.Text) == true
            || name.Text is "int" or "integer" or "byte")
        {
            Error(name.Span, $"'{name.Text}' is not a type; integers need a range, such as 0..9");
        }
        else
        {
            ReportUnknown(name, "type", Symbols.InOrder.OfType<TypeSymbol>().Select(known => known.Name.Text).Append("bool"));
        }

        return null;
    }

    /// <summary>A type each of whose values is one number; null after an error.</summary>
    public Domain? ScalarType(ExpressionSyntax syntax, Scope scope)
    {
        Domain? type = TypeOf(syntax, scope);
        if (type?.Element is not null)
        {
            return IsSmall(type, Domain.MaximumSize, "stand in a set, a field or a channel", syntax.Span) ? type : null;
        }

        if (type is null || SizeOf(type) is > 0 and <= Domain.MaximumSize)
        {
            return type;
        }

        Error(syntax.Span, type.High < type.Low ? $"the range {type} is empty" : $"the range {type} has more than 2^62 values");
        return null;
    }

    /// <summary>Types with the same literals and fields are one, numbered as the first of them is.</summary>
    private Domain? UnionOf(SetSyntax syntax, Scope scope)
    {
        List<(string Name, (string Name, Domain Type)[] Fields)> literals = [];
        foreach (ExpressionSyntax literal in syntax.Children)
        {
            Domain?[] types = [.. literal.Children.Select(type => ScalarType(type, scope))];
            if (types.Contains(null))
            {
                return null;
            }

            literals.Add(literal is VariantSyntax variant
                ? (variant.Name.Text, [.. variant.Fields.Select((field, i) => (field.Text, types[i]!))])
                : (((NameSyntax)literal).Name.Text, []));
        }

        string[] texts = [.. literals.Select(literal => literal.Name
            + (literal.Fields.Length == 0 ? "" : $"({string.Join(", ", literal.Fields.Select(field => $"{field.Name}: {field.Type}"))})"))];
        string name = Symbols.InOrder.OfType<TypeSymbol>().FirstOrDefault(type => type.Syntax.Type == syntax)?.Name.Text ?? $"{{{string.Join(", ", texts)}}}";
        BigInteger count = literals.Aggregate(BigInteger.Zero, (sum, literal) => sum + Union.CountOf(literal.Fields));
        if (count > Domain.MaximumSize)
        {
            Error(syntax.Span, TooLarge(name, Figure(count), Domain.MaximumSize, "number"));
            return null;
        }

        string key = string.Join('\n', texts.Order(StringComparer.Ordinal));
        Symbols.Unions.TryAdd(key, Domain.Of(new Union(name, literals)));
        return Symbols.Unions[key];
    }
}
