namespace ExplicitCheck.Formats.Iis;

// Types, and how terms get them.
internal abstract partial class Elaborator
{
    private readonly Dictionary<Domain, Dictionary<string, int>> literalNumbers = new(ReferenceEqualityComparer.Instance);

    /// <summary>A type as written; null after an error. A range may be empty, or too large to store.</summary>
    public Domain? TypeOf(ExpressionSyntax syntax, Scope scope)
    {
        if (syntax is SetTypeSyntax)
        {
            Domain? element = TypeOf(syntax.Children[0], scope);
            bool isNumbered = element is not null
                && IsSmall(element, InputLimits.Variables, "make sets of", syntax.Span, Quotation.Of(syntax.Children[0].Span, longest: 80));
            return isNumbered ? Domain.SetOf(element!) : null;
        }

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
        _ => constant.Text,
    };

    /// <summary>A type that is named, or an enumeration written in place; null after an error.</summary>
    protected abstract Domain? DeclaredType(ExpressionSyntax syntax, Scope scope);

    private static bool Fits(Domain actual, Domain wanted) =>
        actual.Kind == wanted.Kind && actual.Kind switch
        {
            DomainKind.Enumeration => actual.Literals.Equals(wanted.Literals),
            DomainKind.Union or DomainKind.Set => actual == wanted,
            _ => true,
        };

    /// <summary>The term itself, or what its conditionals choose among.</summary>
    private static IEnumerable<Term> LeavesOf(Term term) =>
        term is ChoiceTerm
            ? Walks.Preorder(term, part => part is ChoiceTerm choice ? [choice.Then, choice.Else] : []).Where(part => part is not ChoiceTerm) : [term];

    /// <summary>The term as a value of a type; any term will do where the type is not known.</summary>
    public Expression Coerce(Term term, Domain? type, TextSpan span)
    {
        switch (term)
        {
            case ValueTerm value when type is null || value.Type is null || Fits(value.Type, type):
                return value.Expression;
            case ValueTerm { Alternative: { } other } when Prefer(other, own => Fits(own, type!)) is ValueTerm reading && Fits(reading.Type!, type!):
                return reading.Expression;
            case ValueTerm { Type: { } own } value when AreVersions(own, type):
                return Renumber(value, type!, span);
            case not null when type?.Kind == DomainKind.Set:
                return PackSet(term, type, span);
            case LiteralTerm or RecordTerm when type?.Kind == DomainKind.Union:
                return Pack(term, type, span);
            case ValueTerm { Namesake: { } namesake } when NumberOf(namesake.Name, type!) >= 0:
                return Coerce(namesake, type, span);
            case LiteralTerm literal when type?.Kind == DomainKind.Enumeration:
                if (NumberOf(literal.Name, type) is int number and >= 0)
                {
                    return new Constant(number);
                }

                Error(span, $"'{literal.Name}' is not a value of {Term.Abridge(type)}");
                break;
            case ChoiceTerm choice when type is null or { Kind: DomainKind.Enumeration or DomainKind.Union }:
                return Expressions.Conditional(choice.Condition, Coerce(choice.Then, type, span), Coerce(choice.Else, type, span));
            case LiteralTerm or RecordTerm when type is null:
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
            Domain? own = (Prefer(left, type => Suits(right, type) || Suits(Prefer(right, other => Fits(other, type)), type)) as ValueTerm)?.Type
                ?? (Prefer(right, type => Suits(left, type)) as ValueTerm)?.Type;
            return own?.Union is null ? own : Widened(own, [.. LeavesOf(left), .. LeavesOf(right)], span);
        }

        return TypeAmong([left, right], span);
    }

    /// <summary>The first enumeration that has all these literals, else a type with fields; null if there is none.</summary>
    private Domain? TypeOfLiterals(List<Term> terms, TextSpan span)
    {
        string[] literals = [.. terms.Select(term => LiteralOf(term)!).Distinct()];
        if (literals.Length == 0)
        {
            return null;
        }

        foreach (Domain enumeration in terms.Exists(term => term is RecordTerm) ? [] : Enumerations)
        {
            Spend(1, span);
            if (literals.All(literal => NumberOf(literal, enumeration) >= 0))
            {
                return enumeration;
            }
        }

        Domain? union = UnionFor(terms);
        if (union is null && !(Problems.HasErrors && terms.Exists(term => term is RecordTerm)))
        {
            Error(span, $"no enumeration has all of {string.Join(", ", literals)}");
        }

        return union;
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
