namespace ExplicitCheck.Formats.Iis;

/// <param name="values">Those of the binders. They are unknown in a visit that is made only for finding mistakes and faults.</param>
/// <param name="when">Whether the values are in the sets that their binders range over.</param>
internal delegate void Visit(Scope scope, Term[] values, Expression when);

/// <summary>What the values of some binders are for.</summary>
internal enum Unrolled
{
    /// <summary>The parts of one whole. The faults of a set are met once, in a visit of their own.</summary>
    Parts,

    /// <summary>Clauses, each of which meets the faults of its sets.</summary>
    Clauses,

    /// <summary>Clauses of shared labels. An agent takes part even for a value that is never in its set, and then blocks the label.</summary>
    SharedClauses,
}

// Binders, and the domains that they range over.
internal abstract partial class Elaborator
{
    /// <summary>
    /// Whether dead code is skipped, because it has been typed for an earlier value of a binder. Most values of a type with fields
    /// have a literal that the code at hand is not for.
    /// </summary>
    public bool IsPruning { get; set; }

    /// <summary>A constant of a type. A literal of an enumeration leaves its type to its use.</summary>
    public static Term ConstantOf(Domain type, long value) =>
        type.Kind == DomainKind.Enumeration ? new LiteralTerm(type.Literals[(int)value]) : new ValueTerm(new Constant(value), type);

    /// <summary>As <see cref="UnrollWhere"/>, for domains that must not depend on the state.</summary>
    public void Unroll(IReadOnlyList<ExpressionSyntax> indices, Scope scope, Action<Scope, Term[]> visit, Action<long, TextSpan>? announce = null)
    {
        bool wasDead = IsDead;
        UnrollWhere(indices, scope, Constantly, announce);

        void Constantly(Scope inner, Term[] values, Expression when)
        {
            if (when is Constant)
            {
                visit(inner, values);
                return;
            }

            IsDead = wasDead;
            Fold(when, indices[0].Span.To(indices[^1].Span), "this domain");
        }
    }

    /// <summary>
    /// Visits each combination of values of the binders, with the scope that binds them and the values. An index that is no binder
    /// has one value. Where there is no combination, the visit is made once as dead code, so that its mistakes are still found.
    /// </summary>
    /// <param name="announce">Told the size of each range before its values are visited.</param>
    public void UnrollWhere(
        IReadOnlyList<ExpressionSyntax> indices, Scope scope, Visit visit, Action<long, TextSpan>? announce = null, Unrolled purpose = Unrolled.Parts)
    {
        var values = new Term[indices.Count];
        Bind(0, scope, Expressions.True);

        void Bind(int next, Scope inner, Expression when)
        {
            if (next == indices.Count)
            {
                IsDead |= when is Constant { Value: 0 };
                visit(inner, values, when);
                return;
            }

            Descend(indices[next].Span);
            if (indices[next] is BinderSyntax binder)
            {
                BindEach(binder, next, inner, when);
            }
            else
            {
                values[next] = ConstantTerm(indices[next], inner, "an action's index");
                Bind(next + 1, inner, when);
            }

            Ascend();
        }

        void BindEach(BinderSyntax binder, int next, Scope inner, Expression outer)
        {
            for (int i = 0; i < next; i++)
            {
                if (indices[i] is BinderSyntax earlier && earlier.Name.Text == binder.Name.Text)
                {
                    Error(binder.Name.Span, $"'{binder.Name.Text}' is bound twice in this list");
                }
            }

            (bool wasDead, bool wasPruning) = (IsDead, IsPruning);
            (Domain? type, SetTerm? set, bool isListed) = DomainOf(binder.Type, inner);
            bool isData = set is not null || type?.Kind is DomainKind.Union or DomainKind.Set;
            long[]? candidates = set is null || (purpose == Unrolled.SharedClauses && !(isListed && type!.Kind == DomainKind.Integer))
                ? null
                : [.. set.Known.Keys];
            long size = type is null || (isData && wasDead) ? 0 : candidates?.Length ?? UnrolledSize(type, binder.Type, isData || announce is not null);
            announce?.Invoke(size, binder.Span);
            Afford(size, binder.Span);
            Expression reached = set is null ? outer : Expressions.All(outer, set.Check);
            if (size == 0 || (purpose == Unrolled.Parts && set?.Check is not (null or Models.Constant)))
            {
                Visit(Term.Unknown, Expressions.All(reached, Expressions.False));
                reached = outer;
            }

            for (long i = 0; i < size; i++)
            {
                long value = candidates?[i] ?? type!.Low + i;
                Expression when = set is null ? outer : Paid(Expressions.All(reached, set.Has(new Constant(value))), binder.Span);
                bool isBare = isListed && type!.Union?.VariantOf(value).Fields.Count == 0;
                Visit(isBare ? new LiteralTerm(type!.Format(value)) : ConstantOf(type!, value), when);
                IsPruning |= isData;
            }

            (IsDead, IsPruning) = (wasDead, wasPruning);

            void Visit(Term value, Expression when)
            {
                Spend(1, binder.Span);
                IsDead = wasDead || value == Term.Unknown;
                values[next] = value;
                var binding = new ValueBinding(binder.Name.Text, value) { Type = isListed && type?.Kind != DomainKind.Integer ? null : type };
                Bind(next + 1, inner.With(binding), when);
            }
        }
    }

    /// <summary>Whether a name in this scope stands for a type, or for nothing at all.</summary>
    protected abstract bool IsTypeName(Token name, Scope scope);

    private bool IsType(ExpressionSyntax syntax, Scope scope) => syntax switch
    {
        NameSyntax name => IsTypeName(name.Name, scope)
            || (scope.Find(name.Name.Text) is ArgumentBinding argument && IsType(argument.Argument, argument.Scope)),
        _ => syntax is RangeSyntax or SetTypeSyntax or WordSyntax { Word: "bool" },
    };

    /// <summary>The type of a binder's values, null after an error; and the set that picks among them, with whether that was listed in braces.</summary>
    private (Domain? Type, SetTerm? Set, bool IsListed) DomainOf(ExpressionSyntax syntax, Scope scope)
    {
        if (IsType(syntax, scope))
        {
            return (TypeOf(syntax, scope), null, false);
        }

        Term term = Elaborate(syntax, scope);
        if (syntax is NameSyntax && term is ValueTerm { Type.Kind: DomainKind.Integer, Alternative: null } number && !IsUnknown(number.Expression))
        {
            return (TypeOf(syntax, scope), null, false);
        }

        SetTerm set = Listed(SetsOf([new Written(term, syntax.Span)])[0], syntax.Span);
        return (set.Element, set, term is not (SetTerm or ValueTerm));
    }

    /// <summary>A range that is written in place is left to the general limits, whose message says as much.</summary>
    private long UnrolledSize(Domain type, ExpressionSyntax syntax, bool isCostly)
    {
        long limit = isCostly ? InputLimits.Events : expressionDepth > 0 ? InputLimits.ExpressionSize : InputLimits.Unrolling;
        return syntax is RangeSyntax || type.Count <= limit || IsSmall(type, limit, "unroll", syntax.Span, Quotation.Of(syntax.Span, longest: 80))
            ? SizeOf(type) : 0;
    }
}
