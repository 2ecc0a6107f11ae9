namespace ExplicitCheck.Formats.Iis;

// Names with indices and members, as far as they mean the same in every format.
internal abstract partial class Elaborator
{
    /// <summary>The segments of a path, with arguments put for parameters; null after an error.</summary>
    public List<Segment>? PathOf(ExpressionSyntax syntax, Scope scope)
    {
        Descend(syntax.Span);
        List<Segment>? path = null;
        switch (syntax)
        {
            case NameSyntax name:
                path = scope.Find(name.Name.Text) switch
                {
                    ArgumentBinding argument => PathOf(argument.Argument, argument.Scope),
                    ValueBinding binding when binding.Value == Term.Unknown => null,
                    _ => [new Segment(name.Name, scope, [], scope)],
                };
                break;
            case MemberSyntax member:
                path = PathOf(member.Target, scope);
                path?.Add(new Segment(member.Member, scope, [], scope));
                break;
            case IndexSyntax index:
                path = PathOf(index.Target, scope);
                if (path is [.., { Indices.Count: > 0 }])
                {
                    Error(index.Indices[0].Span, "write all indices in one pair of brackets, as in board[r, c]");
                    path = null;
                }

                path?[^1] = path[^1] with { Indices = index.Indices, IndexScope = scope };
                break;
            default:
                Error(syntax.Span, "expected a name here");
                break;
        }

        Ascend();
        return path;
    }

    /// <summary>The numbers that each index picks: one, a range, or all for <c>*</c>. Null after an error.</summary>
    public Interval[]? Pattern(Segment segment, string role, IReadOnlyList<Domain?>? types = null)
    {
        var pattern = new Interval[segment.Indices.Count];
        for (int i = 0; i < pattern.Length; i++)
        {
            ExpressionSyntax index = segment.Indices[i];
            Domain type = types?.ElementAtOrDefault(i) ?? Term.Integer;
            if (index is RangeSyntax && type.Kind != DomainKind.Integer)
            {
                Error(index.Span, $"expected {Term.Describe(type)} or '*', but this is a range");
                return null;
            }

            if (index is WordSyntax { Word: "*" })
            {
                pattern[i] = new Interval(long.MinValue, long.MaxValue);
            }
            else if (index is RangeSyntax && TypeOf(index, segment.IndexScope) is Domain range)
            {
                pattern[i] = new Interval(range.Low, range.High);
            }
            else if (index is not RangeSyntax && Constant(index, segment.IndexScope, type, role) is long value)
            {
                pattern[i] = new Interval(value, value);
            }
            else
            {
                return null;
            }
        }

        return pattern;
    }

    public static bool Matches(Interval[] pattern, long[] indices)
    {
        bool matches = pattern.Length == indices.Length;
        for (int i = 0; matches && i < indices.Length; i++)
        {
            matches = pattern[i].Contains(indices[i]);
        }

        return matches;
    }

    /// <summary>Reports a segment that has another number of indices than its declaration.</summary>
    public bool HasIndices(Segment segment, int wanted)
    {
        if (segment.Indices.Count != wanted)
        {
            Error(segment.Span, $"'{segment.Text}' takes {wanted switch { 0 => "no index", 1 => "one index", _ => $"{wanted} indices" }}");
        }

        return segment.Indices.Count == wanted;
    }

    /// <summary>Reports a range whose ends pick nothing: a group that silently lacks a member would change the verdict.</summary>
    protected bool LiesInside(Segment segment, Interval[] pattern, List<long[]> picked, string kind)
    {
        for (int i = 0; i < pattern.Length; i++)
        {
            Interval range = pattern[i];
            if (segment.Indices[i] is not WordSyntax && !range.IsEmpty
                && !(picked.Exists(at => at[i] == range.Low) && picked.Exists(at => at[i] == range.High)))
            {
                ErrorIfLive(segment.Indices[i].Span, $"this index goes outside those of the {kind} '{segment.Text}'");
                return false;
            }
        }

        return true;
    }

    /// <summary>The cell of an array that a segment's indices pick.</summary>
    protected ValueTerm Cell(VariableArray array, Segment segment)
    {
        if (!HasIndices(segment, array.Dimensions.Count))
        {
            return Term.Unknown;
        }

        Expression[] indices = [.. segment.Indices.Select(index => Value(index, segment.IndexScope, Term.Integer))];
        return new ValueTerm(Expressions.Element(array, indices, segment.Span.Position), array.Domain);
    }
}
