namespace ExplicitCheck.Formats.Iis;

/// <summary>Works out what one agent sees. Whole variables join its local state; of any other value it sees the scalar parts.</summary>
internal sealed class ObservationBuilder(FileElaborator elaborator, AgentInstance observer)
{
    private readonly OrderedDictionary<Expression, Caption> parts = [];
    private readonly List<(string Name, ValueParts Value)> sets = [];

    public Agent Build()
    {
        foreach (ExpressionSyntax syntax in observer.Syntax.Members.OfType<ObservesSyntax>().SelectMany(observes => observes.Places))
        {
            int before = observer.LocalState.Count;
            foreach ((string name, Term value) in Values(syntax))
            {
                See(name, value, syntax.Span);
            }

            elaborator.Spend(observer.LocalState.Count - before, syntax.Span);
        }

        return new Agent(observer.Index, observer.Name, [.. observer.LocalState.Distinct()])
        { Observed = [.. parts.Keys], Captions = parts, ObservedSets = sets };
    }

    private static bool IsPath(ExpressionSyntax syntax) => syntax is NameSyntax || (syntax is IndexSyntax or MemberSyntax && IsPath(syntax.Children[0]));

    private void See(string name, Term term, TextSpan span)
    {
        ValueParts value = elaborator.PartsOf(term, span);
        if (value.Candidates is not null && term is not SetTerm { Stored.FirstCell: Read })
        {
            sets.Add((name, value));
        }

        for (int i = 0; i < value.Parts.Count; i++)
        {
            if (value.Parts[i] is Read read)
            {
                observer.LocalState.Add(read.Variable);
            }
            else if (value.Parts[i] is not Constant)
            {
                parts.TryAdd(value.Parts[i], value.Candidates is not { } candidates ? new(name, value.Type)
                    : new(i < candidates.Count ? $"{value.Type.Element!.Format(candidates[i])} in {name}" : $"{name} has a value", Domain.Boolean));
            }
        }
    }

    /// <summary>What one entry of the list stands for: several values if it has a pattern, or names a whole array.</summary>
    private List<(string Name, Term Value)> Values(ExpressionSyntax syntax)
    {
        Scope scope = observer.Scope;
        if (syntax is MemberSyntax member && elaborator.FieldAt(member, scope) is not null)
        {
            string Whole(string name) => IsPath(member.Target) || member.Target is CallSyntax ? name : $"({name})";
            return Values(member.Target).ConvertAll(whole =>
                ($"{Whole(whole.Name)}.{member.Member.Text}", elaborator.Field(whole.Value, member.Member, member.Target.Span)));
        }

        List<Segment>? path = IsPath(syntax) ? elaborator.PathOf(syntax, scope) : [];
        if (path is [var name] && scope.Find(name.Text) is null && elaborator.Lookup(name) is var symbol and (null or VariableSymbol or ChannelSymbol))
        {
            return Values(symbol, name, syntax);
        }

        return path switch
        {
            null => [],
            [var owners, var inner, ..] => [.. (elaborator.Instances(owners) ?? []).SelectMany(owner => Values(elaborator.Member(owner, path), inner, syntax))],
            _ => [(Quotation.Of(syntax, scope, longest: 200) ?? "an observed value", elaborator.Elaborate(syntax, scope))],
        };
    }

    private List<(string Name, Term Value)> Values(Symbol? symbol, Segment segment, ExpressionSyntax syntax)
    {
        bool isWhole = segment.Indices.Count == 0;
        switch (symbol)
        {
            case VariableSymbol { Type: not null } variable when isWhole || elaborator.HasIndices(segment, variable.Dimensions.Length):
                IEnumerable<Expression[]> cells = [[]];
                for (int i = 0; i < variable.Dimensions.Length; i++)
                {
                    Expression[] picked = Indices(variable, isWhole ? null : segment.Indices[i], variable.Dimensions[i]);
                    cells = cells.SelectMany(_ => picked, Expression[] (earlier, index) => [.. earlier, index]);
                }

                return [.. cells.Select(indices => (
                    variable.FullName
                        + (indices.Length == 0 ? "" : $"[{string.Join(',', indices.Select((index, i) => ExpressionText.Of(index, variable.Dimensions[i])))}]"),
                    variable.At(indices, segment.Span.Position)))];
            case ChannelSymbol { Channels: var family } channels when isWhole || elaborator.HasIndices(segment, channels.Syntax.Dimensions.Count):
                observer.LocalState.AddRange(
                    (isWhole ? family.Members : elaborator.Pick(family, segment, "channel") ?? []).SelectMany(channel => channel.Variables));
                return [];
            case DefinitionSymbol definition when elaborator.HasIndices(segment, 0):
                return [($"{definition.Owner!.Name}.{segment.Text}", elaborator.Expand(definition, syntax, [], observer.Scope))];
            default:
                return [];
        }
    }

    /// <param name="syntax">Null for every index.</param>
    private Expression[] Indices(VariableSymbol array, ExpressionSyntax? syntax, Domain type)
    {
        Interval range = Scalars.RangeOf(type);
        if (syntax is RangeSyntax && type.Kind == DomainKind.Integer)
        {
            range = elaborator.TypeOf(syntax, observer.Scope) is { } written ? Scalars.RangeOf(written) : new Interval(1, 0);
        }
        else if (syntax is not (null or WordSyntax { Word: "*" }))
        {
            Expression index = elaborator.Value(syntax, observer.Scope, type);
            if (index is not Constant known)
            {
                return [index];
            }

            range = new Interval(known.Value, known.Value);
        }

        if (!range.IsEmpty && !Scalars.RangeOf(type).Contains(range))
        {
            elaborator.Error(syntax!.Span, $"this index is outside the range {type} of {array.FullName}");
            return [];
        }

        return [.. Scalars.Values(range, InputLimits.Variables)!.Select(index => new Constant(index))];
    }
}
