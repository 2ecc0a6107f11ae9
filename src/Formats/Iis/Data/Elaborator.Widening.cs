using System.Numerics;

namespace ExplicitCheck.Formats.Iis;

// The ranges of fields matter only where a value is stored. Until then, a value that may pass them has a wider version of its type.
internal abstract partial class Elaborator
{
    /// <summary>Whether the value being packed is known to fit, so that its fields need no checks.</summary>
    private bool isKnownToFit;

    /// <summary>Those members of a set that another with this element type could hold; null if no plain condition tells.</summary>
    public SetTerm? Restricted(Term term, Domain element, TextSpan span)
    {
        if (TypeAmong([Sample(element), .. MembersOf(term)], span) == element)
        {
            return AsSet(term, element, span);
        }

        if (term is not ListTerm list || list.Members.Any(member => Fitting(member.Member.Term, element) is null))
        {
            return null;
        }

        var set = new SetTerm(element, Evaluated(list, span));
        foreach (((Term member, TextSpan at), Expression when) in list.Members)
        {
            set.Add(Unchecked(member, element, at), Expressions.All(when, Fitting(member, element)!));
        }

        return set;
    }

    private static bool AreVersions(Domain one, Domain? other) => one.Union is not null && one.Union.Declared == other?.Union?.Declared;

    /// <summary>The condition that a value lies in a type, which does not meet the value's faults; null if there is no plain one.</summary>
    private Expression? Fitting(Term term, Domain type) => term switch
    {
        ValueTerm { Type.Kind: DomainKind.Integer } number when type.Kind == DomainKind.Integer =>
            Scalars.IsIn(number.Expression, Scalars.RangeOf(type), Scalars.RangeOf(number.Expression)),
        RecordTerm record when Suits(record, type) =>
            record.Fields.Zip(type.Union!.Find(record.Name.Text)!.Fields, (given, field) => Fitting(given.Term, field.Type)).ToArray() is var fields
            && !fields.Contains(null) ? Expressions.All(fields!) : null,
        ValueTerm { Type: { } own } => Fits(own, type) ? Expressions.True : null,
        LiteralTerm => Expressions.True,
        _ => null,
    };

    private Expression Unchecked(Term term, Domain type, TextSpan span)
    {
        isKnownToFit = true;
        Expression number = Coerce(term, type, span);
        isKnownToFit = false;
        return number;
    }

    /// <summary>
    /// A test of a literal whose fields may pass their ranges, and which is then false. Null for any other term. It spares the common
    /// tests the wider type, in which the other operand would have to be numbered anew.
    /// </summary>
    private ValueTerm? TestIfFitting(Written value, Domain? type, Expression check, Func<Expression, Expression> test) =>
        value.Term is RecordTerm && type is not null && Fitting(value.Term, type) is { } fits and not Constant { Value: not 0 }
            ? Term.Truth(Paid(Expressions.All(Evaluated(value.Term, value.Span), check, fits, test(Unchecked(value.Term, type, value.Span))), value.Span))
            : null;

    /// <summary>The version of a type that holds some values too. Where that has too many values to number, they must fit the type.</summary>
    private Domain? Widened(Domain? type, IReadOnlyList<Term> values, TextSpan span)
    {
        if (type?.Union is not { } union || !values.Any(value => value is RecordTerm || (value is ValueTerm { Type: { } own } && own != type)))
        {
            return type;
        }

        (string Name, (string Name, Domain Type)[] Fields)[] literals =
            [.. union.Variants.Select(variant => (variant.Name, variant.Fields.Select((field, i) => (field.Name, Wide(variant, i))).ToArray()))];
        bool isSame = literals.SelectMany(literal => literal.Fields).Zip(union.Variants.SelectMany(variant => variant.Fields))
            .All(pair => pair.First.Type == pair.Second.Type);
        return isSame || literals.Aggregate(BigInteger.Zero, (sum, literal) => sum + Union.CountOf(literal.Fields)) > Domain.MaximumSize
            ? type
            : Domain.Of(new Union(union.Name, literals, union.Declared));

        Domain Wide(Variant variant, int index)
        {
            Domain own = variant.Fields[index].Type;
            Term[] given = [.. values.Select(value => value switch
            {
                RecordTerm record when record.Name.Text == variant.Name && record.Fields.Count == variant.Fields.Count => record.Fields[index].Term,
                ValueTerm { Type: { } other } when other != type && AreVersions(other, type) => Sample(other.Union!.Find(variant.Name)!.Fields[index].Type),
                _ => null,
            }).OfType<Term>()];
            return given.Length == 0 ? own : TypeAmong([Sample(own), .. given], span) ?? own;
        }
    }

    /// <summary>The same value in another version of its type. It is a fault if that lacks it.</summary>
    private Expression Renumber(ValueTerm value, Domain type, TextSpan span)
    {
        Expression? result = null;
        foreach (Variant variant in value.Type!.Union!.Variants.Where(variant => IsVariant(value, variant) is not Constant { Value: 0 }).Reverse())
        {
            Variant other = type.Union!.Find(variant.Name)!;
            Expression number = Scalars.Add(variant.Fields
                .Select((field, i) => Placed(new Written(new ValueTerm(Extract(value, variant, field), field.Type), span), other, other.Fields[i]))
                .Prepend(new Constant(other.Numbers.Low)));
            result = result is null ? number : Expressions.Conditional(IsVariant(value, variant), number, result);
        }

        return Paid(result!, span);
    }
}
