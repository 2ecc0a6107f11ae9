using System.Globalization;

namespace ExplicitCheck.Formats.Iis;

/// <summary>Elaborates a formula against a finished model of any format, where a path means whatever has it as its full name.</summary>
internal sealed class ModelElaborator : Elaborator
{
    private readonly Model model;
    private readonly Dictionary<string, ValueTerm> values = [];
    private readonly Dictionary<string, VariableArray> arrays = [];
    private readonly HashSet<Domain> enumerations = [];
    private readonly HashSet<string> literals = [];

    public ModelElaborator(Model model, Problems problems)
        : base(problems)
    {
        this.model = model;
        foreach (Variable variable in model.Variables)
        {
            Add(variable.Name, new Read(variable), variable.Domain);
        }

        foreach (Definition definition in model.Definitions)
        {
            Add(definition.Name, definition.Value, definition.Type);
        }

        foreach (VariableArray array in model.Arrays)
        {
            arrays[array.Name] = array;
        }
    }

    protected override IEnumerable<Domain> Enumerations => enumerations;

    protected override IEnumerable<NamedAction> Actions => NamedAction.Of(model);

    protected override bool Declares(string name, Scope scope) => values.Keys.Any(key => key.StartsWith(name + "(", StringComparison.Ordinal));

    protected override Term Resolve(List<Segment> path, ExpressionSyntax syntax)
    {
        Segment last = path[^1];
        if (FullName(path, withLastIndices: false) is not string stem)
        {
            return Term.Unknown;
        }

        if (arrays.TryGetValue(stem, out VariableArray? array) && (last.Indices.Count > 0 || !values.ContainsKey(stem)))
        {
            return Cell(array, last);
        }

        if (FullName(path, withLastIndices: true) is not string name)
        {
            return Term.Unknown;
        }

        LiteralTerm? literal = literals.Contains(name) ? new LiteralTerm(name) : null;
        if (values.TryGetValue(name, out ValueTerm? value) || values.TryGetValue(name.Replace(",", ", ", StringComparison.Ordinal), out value))
        {
            Spend(value.Expression.Descendants().Count(), syntax.Span);
            return new ValueTerm(value.Expression, value.Type) { Namesake = literal };
        }

        if (literal is not null || (IsDead && name.Contains('[')))
        {
            return literal ?? (Term)Term.Unknown;
        }

        string? member = values.Keys.FirstOrDefault(known => known.EndsWith("." + name, StringComparison.Ordinal));
        string hint = member is null ? NearNames.Hint(name, values.Keys.Concat(arrays.Keys).Concat(literals)) : $"; did you mean '{member}'?";
        return Error(syntax.Span, $"unknown name '{name}'{hint}");
    }

    /// <summary>A format may define conditions such as <c>enabled(t)</c>. With several names, one of them must hold.</summary>
    protected override Term Call(CallSyntax call, Scope scope)
    {
        string prefix = call.Name.Text + "(";
        IEnumerable<string> known = values.Keys.Where(key => key.StartsWith(prefix, StringComparison.Ordinal)).Select(key => key[prefix.Length..^1]);
        if (!known.Any())
        {
            return Function(call, scope) ?? Error(call.Name.Span, $"unknown operator '{call.Name.Text}'{NearNames.Hint(call.Name.Text, Spellings.Keywords)}");
        }

        List<Expression> conditions = [];
        foreach (ExpressionSyntax argument in call.Children)
        {
            if (PathOf(argument, scope) is not { } path || FullName(path, withLastIndices: true) is not string name)
            {
                return Term.Unknown;
            }

            if (!values.TryGetValue($"{prefix}{name})", out ValueTerm? value))
            {
                return Error(argument.Span, $"unknown transition '{name}'{NearNames.Hint(name, known)}");
            }

            Spend(value.Expression.Descendants().Count(), argument.Span);
            conditions.Add(value.Expression);
        }

        return conditions.Count > 0 ? Term.Truth(Expressions.Any(conditions)) : Error(call.Name.Span, $"'{call.Name.Text}' needs the name of a transition");
    }

    protected override bool IsTypeName(Token name, Scope scope) => scope.Find(name.Text) is null;

    protected override Domain? DeclaredType(ExpressionSyntax syntax, Scope scope)
    {
        Error(syntax.Span, "expected a range such as 1..3");
        return null;
    }

    protected override IEnumerable<Agent>? AgentsNamed(List<Segment> path)
    {
        Segment last = path[^1];
        Spend(model.Agents.Count, last.Span);
        if (FullName(path, withLastIndices: !last.IsPattern) is not string name)
        {
            return null;
        }

        Agent[] family = [.. model.Agents.Where(agent => last.IsPattern ? IndicesOf(agent, name) is not null : agent.Name == name)];
        if (family.Length == 0)
        {
            ErrorIfLive(last.Span, $"unknown agent '{name}'{NearNames.Hint(name, model.Agents.Select(agent => agent.Name))}");
            return null;
        }

        if (!last.IsPattern)
        {
            return family;
        }

        if (Pattern(last, "an agent's index") is not { } pattern || !HasIndices(last, IndicesOf(family[0], name)!.Length))
        {
            return null;
        }

        Agent[] picked = [.. family.Where(agent => Matches(pattern, IndicesOf(agent, name)!))];
        return LiesInside(last, pattern, [.. picked.Select(agent => IndicesOf(agent, name)!)], "agent") ? picked : null;
    }

    /// <summary>The indices of an agent of a family, which other formats write as <c>Voter2</c>; null for any other agent.</summary>
    private static long[]? IndicesOf(Agent agent, string family)
    {
        if (!agent.Name.StartsWith(family, StringComparison.Ordinal))
        {
            return null;
        }

        string[] parts = agent.Name[family.Length..].Trim('[', ']').Split(',');
        long[] indices = new long[parts.Length];
        return parts.Select((part, i) => long.TryParse(part, CultureInfo.InvariantCulture, out indices[i])).All(isNumber => isNumber) ? indices : null;
    }

    private void Add(string name, Expression value, Domain type)
    {
        // A condition must be 0 or 1, and a variable that can be absent has a third value.
        bool isWide = type is { Kind: DomainKind.Boolean, Absent: not null };
        values[name] = new ValueTerm(isWide ? Expressions.Binary(BinaryOperator.Equal, value, Expressions.True) : value, type);
        if (type.Kind == DomainKind.Enumeration && enumerations.Add(type))
        {
            literals.UnionWith(type.Literals);
        }
    }

    private string? FullName(List<Segment> path, bool withLastIndices)
    {
        List<string> parts = [];
        foreach (Segment segment in path)
        {
            bool isIndexed = segment.Indices.Count > 0 && (withLastIndices || parts.Count < path.Count - 1);
            string?[] indices = isIndexed ? [.. segment.Indices.Select(index => TextOf(ConstantTerm(index, segment.IndexScope, "this index")))] : [];
            if (indices.Contains(null))
            {
                return null;
            }

            parts.Add(isIndexed ? $"{segment.Text}[{string.Join(",", indices)}]" : segment.Text);
        }

        return string.Join(".", parts);
    }
}
