using System.Globalization;

namespace ExplicitCheck.Formats.Iis;

// How literals and sets get their types, and how sets pass between their two forms: conditions for membership, and one number.
internal abstract partial class Elaborator
{
    /// <summary>The element type of a set that has no member to tell it.</summary>
    private static readonly Domain Nothing = Domain.Range(0, -1);

    public static bool IsSet(Term term) => term switch
    {
        ChoiceTerm choice => IsSet(choice.Then) || IsSet(choice.Else),
        _ => term is SetTerm or ListTerm or CombinationTerm or ValueTerm { Type.Kind: DomainKind.Set, Alternative: null },
    };

    /// <summary>Reports a type that has more values than can be listed for a purpose.</summary>
    public bool IsSmall(Domain type, long limit, string purpose, TextSpan span, string? name = null)
    {
        if (type.Count > limit)
        {
            Error(span, TooLarge(name ?? Term.Abridge(type), type.Element?.Count > 62 ? $"2^{type.Element.Count}" : Figure(type.Count), limit, purpose));
        }

        return type.Count <= limit;
    }

    /// <summary>A term as a set of a type. A member outside the type is a fault.</summary>
    /// <param name="element">Null where it is not known, after an error or for want of members.</param>
    public SetTerm AsSet(Term term, Domain? element, TextSpan span)
    {
        bool mayShrink = element?.Kind is DomainKind.Integer or DomainKind.Set || (element?.Kind is DomainKind.Union && term is not (ListTerm or SetTerm));
        Domain? wide = mayShrink ? TypeAmong([Sample(element!), .. MembersOf(term)], span) : element;
        return Convert(Typed(term, wide ?? Nothing, span), element ?? Nothing, span);
    }

    /// <summary>The same set with only constants as candidates.</summary>
    public SetTerm Listed(SetTerm set, TextSpan span)
    {
        if (set.Computed.Count == 0)
        {
            return set;
        }

        var listed = new SetTerm(set.Element, set.Check);
        foreach (SetMember member in set.Members)
        {
            long[]? values = Scalars.Outcomes(member.Value, Scalars.RangeOf(set.Element), InputLimits.Variables);
            _ = values is not null || IsSmall(set.Element, InputLimits.Variables, "list the members that this set may have", span);
            foreach (long value in values ?? [])
            {
                listed.Add(value, Paid(Expressions.All(member.When, Scalars.Compare(BinaryOperator.Equal, member.Value, value)), span));
            }
        }

        return listed;
    }

    /// <summary>A value of any type, as scalars.</summary>
    public ValueParts PartsOf(Term term, TextSpan span)
    {
        if (term is ValueTerm { Type: not null } value)
        {
            return new ValueParts(value.Type, [value.Expression]);
        }

        Domain? type = term is FormulaTerm ? Domain.Boolean : TypeAmong([term], span);
        if (type?.Element is null)
        {
            return new ValueParts(type ?? Term.Integer, [Coerce(term, type, span)]);
        }

        SetTerm set = Listed(AsSet(term, type.Element, span), span);
        return new ValueParts(type, [.. set.Known.Values, .. set.Check is Constant ? [] : new[] { set.Check }], [.. set.Known.Keys]);
    }

    /// <summary>A condition that is true, but has the faults of the term.</summary>
    public Expression Evaluated(Term term, TextSpan span) => term switch
    {
        LiteralTerm => Expressions.True,
        ValueTerm value => Scalars.Evaluated(value.Expression),
        _ => IsSet(term) ? SetsOf([new Written(term, span)])[0].Check : Scalars.Evaluated(PartsOf(term, span).Parts[0]),
    };

    /// <summary>Pays for an expression in which parts are repeated.</summary>
    public Expression Paid(Expression expression, TextSpan span)
    {
        if (expression is not Models.Constant)
        {
            Spend(Scalars.SizeOf(expression), span);
        }

        return expression;
    }

    /// <summary>The type in which terms meet; null if none tells it. For integers it is a range that holds them all.</summary>
    public Domain? TypeAmong(IEnumerable<Term> terms, TextSpan span)
    {
        List<Term> leaves = [.. terms.SelectMany(LeavesOf).Where(leaf => leaf is not (ValueTerm { Type: null } or FormulaTerm))];
        Spend(leaves.Count, span);
        if (leaves.Count > 0 && IsSet(leaves[0]))
        {
            return Domain.SetOf(TypeAmong(leaves.SelectMany(MembersOf), span) ?? Nothing);
        }

        Domain? type = leaves.OfType<ValueTerm>().FirstOrDefault()?.Type;
        if (type is { Kind: DomainKind.Integer })
        {
            Interval hull = leaves.OfType<ValueTerm>().Select(leaf => Scalars.RangeOf(leaf.Expression)).Aggregate((a, b) => a.Hull(b));
            return Domain.Range(hull.Low, hull.High);
        }

        return Widened(type ?? TypeOfLiterals(leaves.FindAll(leaf => leaf is LiteralTerm or RecordTerm), span), leaves, span);
    }

    protected static string Figure(System.Numerics.BigInteger count) =>
        count.GetBitLength() > 80 ? $"at least 2^{count.GetBitLength() - 1}" : count.ToString("N0", CultureInfo.InvariantCulture);

    protected static string TooLarge(string type, string size, long limit, string purpose) =>
        $"the type {type} has {size} values, too many to {purpose}; the limit is {(limit == Domain.MaximumSize ? "2^62" : Figure(limit))}";

    /// <summary>Stands for any value of a type.</summary>
    private static ValueTerm Sample(Domain type) => new(new Read(new Variable(0, "", type)), type);

    /// <summary>Terms from which the element type of a set follows.</summary>
    private static IEnumerable<Term> MembersOf(Term set) => set switch
    {
        ListTerm list => list.Members.Select(member => member.Member.Term),
        CombinationTerm combination => combination.Operands.SelectMany(operand => MembersOf(operand.Term)),
        ChoiceTerm => LeavesOf(set).SelectMany(MembersOf),
        _ => ((set as SetTerm)?.Element ?? (Prefer(set, type => type.Element is not null) as ValueTerm)?.Type?.Element) is { } element
            && element.High >= element.Low ? [Sample(element)] : [],
    };

    private SetTerm[] SetsOf(Written[] operands)
    {
        Domain? element = TypeAmong(operands.SelectMany(operand => MembersOf(operand.Term)), operands[0].Span);
        return Array.ConvertAll(operands, operand => Typed(operand.Term, element ?? Nothing, operand.Span));
    }

    /// <param name="element">Its ranges hold every member.</param>
    private SetTerm Typed(Term term, Domain element, TextSpan span)
    {
        var set = new SetTerm(element, Expressions.True);
        switch (Prefer(term, type => type.Element is not null))
        {
            case SetTerm typed:
                return Convert(typed, element, span);
            case CombinationTerm combination:
                return Combine(combination.Symbol, [.. combination.Operands.Select(operand => Typed(operand.Term, element, operand.Span))], span);
            case ListTerm list:
                AddMembers(set, list.Check, list.Members.Select(member => new SetMember(
                    Coerce(member.Member.Term, ReferenceEquals(element, Nothing) ? null : element, member.Member.Span), member.When)));
                return set;
            case ChoiceTerm choice:
                SetTerm then = Typed(choice.Then, element, span), otherwise = Typed(choice.Else, element, span);
                return choice.Condition is Constant known ? (known.Value != 0 ? then : otherwise) : Either(choice.Condition, then, otherwise, span);
            case ValueTerm { Type: { Element: { } own } type } packed:
                var unpacked = new SetTerm(own, Scalars.Evaluated(packed.Expression));
                for (int bit = 0; bit < own.Size; bit++)
                {
                    Expression digit = Scalars.Digit(packed.Expression, type.High, 1L << bit, 2);
                    unpacked.Add(own.Low + bit, Paid(Scalars.Compare(BinaryOperator.Equal, digit, 1), span));
                }

                return Convert(unpacked, element, span);
            case ValueTerm value when value.Type is null || IsUnknown(value.Expression) || (IsDead && Scalars.MayFault(value.Expression)):
                set.Check = Scalars.Evaluated(value.Expression);
                return set;
            default:
                Error(span, $"expected a set, but this is {term.Description}");
                set.Check = Term.Unknown.Expression;
                return set;
        }
    }

    private static void AddMembers(SetTerm set, Expression check, IEnumerable<SetMember> members)
    {
        List<Expression> checks = [check];
        foreach (SetMember member in members)
        {
            checks.Add(Scalars.MayFault(member.Value) ? Scalars.Implies(member.When, Scalars.Evaluated(member.Value)) : Expressions.True);
            set.Add(member.Value, member.When);
        }

        set.Check = Expressions.All(checks);
    }

    private SetTerm Either(Expression condition, SetTerm then, SetTerm otherwise, TextSpan span)
    {
        bool isSafe = then.Check is Constant && otherwise.Check is Constant;
        var set = new SetTerm(then.Element, isSafe ? Scalars.Evaluated(condition) : Expressions.Conditional(condition, then.Check, otherwise.Check));
        foreach ((SetTerm side, Expression isTaken) in new[] { (then, condition), (otherwise, Expressions.Not(condition)) })
        {
            foreach (SetMember member in side.Members)
            {
                set.Add(member.Value, Paid(Expressions.All(isTaken, member.When), span));
            }
        }

        return set;
    }

    private SetTerm Convert(SetTerm set, Domain element, TextSpan span)
    {
        if (set.Element == element)
        {
            return set;
        }

        if (set.Element.High >= set.Element.Low && (set.Element.Kind != element.Kind || !Suits(Sample(set.Element), element)))
        {
            Error(span, $"expected a set of {(element.Kind == DomainKind.Integer ? "integers" : Term.Abridge(element))}, but this is {set.Description}");
            return new SetTerm(element, Term.Unknown.Expression);
        }

        if (set.Stored is not null && element.Kind == DomainKind.Integer && Scalars.RangeOf(element).Contains(Scalars.RangeOf(set.Element)))
        {
            return new SetTerm(element, set.Check) { Stored = set.Stored };
        }

        var converted = new SetTerm(element, Expressions.True);
        Spend(set.Known.Count, span);
        AddMembers(converted, set.Check, set.Members.Select(member => member with
        {
            Value = element.Kind == DomainKind.Integer
                ? Paid(Scalars.Within(member.Value, element, "member", "this set", span), span)
                : Coerce(new ValueTerm(member.Value, set.Element), element, span),
        }));
        return converted;
    }

    /// <summary>A set as one number, for a field, a message, an index or a member of another set.</summary>
    private Expression PackSet(Term term, Domain type, TextSpan span)
    {
        if (!IsSmall(type, Domain.MaximumSize, "stand in a set, a field or a channel", span))
        {
            return Term.Unknown.Expression;
        }

        SetTerm set = Listed(AsSet(term, type.Element, span), span);
        IEnumerable<Expression> bits = set.Known.Select(member => Scalars.Offset(member.Value, Domain.Boolean, 1L << (int)(member.Key - set.Element.Low)));
        return Scalars.After(set.Check, Paid(Scalars.Add(bits), span));
    }
}
