namespace ExplicitCheck.Formats.Iis;

// Types, and the binders that range over them.
internal abstract partial class Elaborator
{
    private readonly Dictionary<Domain, Dictionary<string, int>> literalNumbers = new(ReferenceEqualityComparer.Instance);

    /// <summary>A type as written; null after an error. A range may be empty, or too large to store.</summary>
    public Domain? TypeOf(ExpressionSyntax syntax, Scope scope)
    {
        if (syntax is not RangeSyntax)
        {
            return syntax is WordSyntax ? Domain.Boolean : DeclaredType(syntax, scope);
        }

        long? low = Constant(syntax.Children[0], scope, Term.Integer, "a bound"), high = Constant(syntax.Children[1], scope, Term.Integer, "a bound");
        return low is null || high is null ? null : Domain.Range(low.Value, high.Value);
    }

    /// <summary>The number of values of a range, or the greatest long if there are more.</summary>
    public static long SizeOf(Domain type) => type.High < type.Low ? 0 : type.Size > 0 ? type.Size : long.MaxValue;

    /// <summary>How a constant is written in a label or a name; null for what is none.</summary>
    public static string? TextOf(Term constant) => constant switch
    {
        LiteralTerm literal => literal.Name,
        ValueTerm { Expression: Constant value, Type: Domain type } => type.Format(value.Value),
        _ => null,
    };

    /// <summary>
    /// Visits each combination of values of the binders, with the scope that binds them and the values. An index that is no binder
    /// has one value. Where there is no combination, the visit is made once as dead code, so that its mistakes are still found.
    /// </summary>
    /// <param name="announce">Told the size of each range before its values are visited.</param>
    public void Unroll(IReadOnlyList<ExpressionSyntax> indices, Scope scope, Action<Scope, Term[]> visit, Action<long, TextSpan>? announce = null)
    {
        var values = new Term[indices.Count];
        Bind(0, scope);

        void Bind(int next, Scope inner)
        {
            if (next == indices.Count)
            {
                visit(inner, values);
                return;
            }

            Descend(indices[next].Span);
            if (indices[next] is BinderSyntax binder)
            {
                BindEach(binder, next, inner);
            }
            else
            {
                values[next] = ConstantTerm(indices[next], inner, "an action's index");
                Bind(next + 1, inner);
            }

            Ascend();
        }

        void BindEach(BinderSyntax binder, int next, Scope inner)
        {
            for (int i = 0; i < next; i++)
            {
                if (indices[i] is BinderSyntax earlier && earlier.Name.Text == binder.Name.Text)
                {
                    Error(binder.Name.Span, $"'{binder.Name.Text}' is bound twice in this list");
                }
            }

            Domain? type = TypeOf(binder.Type, inner);
            long size = type is null ? 0 : SizeOf(type);
            bool wasDead = IsDead;
            IsDead |= size == 0;
            announce?.Invoke(size, binder.Span);
            Afford(size, binder.Span);
            for (long i = 0; i < Math.Max(size, 1); i++)
            {
                Spend(1, binder.Span);
                values[next] = size == 0 ? Term.Unknown
                    : type!.Kind == DomainKind.Enumeration ? new LiteralTerm(type.Literals[(int)i])
                    : new ValueTerm(new Constant(type.Low + i), type);
                Bind(next + 1, inner.With(new ValueBinding(binder.Name.Text, values[next])));
            }

            IsDead = wasDead;
        }
    }

    /// <summary>A type that is named, or an enumeration written in place; null after an error.</summary>
    protected abstract Domain? DeclaredType(ExpressionSyntax syntax, Scope scope);

    private static bool Fits(Domain actual, Domain wanted) =>
        actual.Kind == wanted.Kind && (actual.Kind != DomainKind.Enumeration || actual.Literals.Equals(wanted.Literals));

    private static IEnumerable<string> LiteralsOf(Term term)
    {
        var pending = new Stack<Term>([term]);
        while (pending.TryPop(out Term? next))
        {
            if (next is ChoiceTerm choice)
            {
                pending.Push(choice.Else);
                pending.Push(choice.Then);
            }
            else if (next is LiteralTerm literal)
            {
                yield return literal.Name;
            }
        }
    }

    /// <summary>The term as a value of a type; any term will do where the type is not known.</summary>
    private Expression Coerce(Term term, Domain? type, TextSpan span)
    {
        switch (term)
        {
            case ValueTerm value when type is null || value.Type is null || Fits(value.Type, type):
                return value.Expression;
            case ValueTerm { Namesake: { } namesake } when NumberOf(namesake.Name, type) >= 0:
                return Coerce(namesake, type, span);
            case LiteralTerm literal when type?.Kind == DomainKind.Enumeration:
                if (NumberOf(literal.Name, type) is int number and >= 0)
                {
                    return new Constant(number);
                }

                Error(span, $"'{literal.Name}' is not a value of {Term.Abridge(type)}");
                break;
            case ChoiceTerm choice when type is null or { Kind: DomainKind.Enumeration }:
                return Expressions.Conditional(choice.Condition, Coerce(choice.Then, type, span), Coerce(choice.Else, type, span));
            case LiteralTerm when type is null:
                return Expressions.False;
            case not null when type is not null:
                Error(span, $"expected {Term.Describe(type)}, but this is {term.Description}");
                break;
        }

        return Term.Unknown.Expression;
    }

    /// <summary>The type in which two terms meet: that of one which has a type, else an enumeration with all their literals.</summary>
    private Domain? CommonType(Term left, Term right, TextSpan span)
    {
        if (left is ValueTerm { Namesake: { } namesake } && right is ValueTerm { Type: Domain other } && NumberOf(namesake.Name, other) >= 0)
        {
            return other;
        }

        if (left is ValueTerm || right is ValueTerm)
        {
            return (left as ValueTerm)?.Type ?? (right as ValueTerm)?.Type;
        }

        string[] literals = [.. LiteralsOf(left).Concat(LiteralsOf(right)).Distinct()];
        foreach (Domain enumeration in Enumerations)
        {
            Spend(1, span);
            if (literals.All(literal => NumberOf(literal, enumeration) >= 0))
            {
                return enumeration;
            }
        }

        if (literals.Length > 0)
        {
            Error(span, $"no enumeration has all of {string.Join(", ", literals)}");
        }

        return null;
    }

    public int NumberOf(string literal, Domain type)
    {
        if (type.Kind != DomainKind.Enumeration)
        {
            return -1;
        }

        if (!literalNumbers.TryGetValue(type, out Dictionary<string, int>? numbers))
        {
            literalNumbers[type] = numbers = [];
            for (int i = 0; i < type.Literals.Count; i++)
            {
                numbers[type.Literals[i]] = i;
            }
        }

        return numbers.TryGetValue(literal, out int number) ? number : -1;
    }
}
