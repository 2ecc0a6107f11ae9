namespace ExplicitCheck.Formats.Iis;

// Literals with fields: building, testing and reading them.
internal abstract partial class Elaborator
{
    /// <summary>The types with fields that have this literal.</summary>
    protected virtual IEnumerable<Domain> UnionsWith(string literal) => [];

    /// <summary>Whether a literal of this name is declared. If not, that is reported.</summary>
    protected virtual bool IsLiteral(Token name) =>
        Enumerations.Any(type => NumberOf(name.Text, type) >= 0) || Error(name.Span, $"unknown literal '{name.Text}'") is null;

    protected RecordTerm Construct(CallSyntax call, Scope scope) =>
        new(call.Name, [.. call.Children.Select(field => new Written(Elaborate(field, scope), field.Span))]);

    /// <summary>The value with one field replaced. It is a fault if its literal lacks that field.</summary>
    public Expression WithField(ValueTerm whole, Token name, Term value, TextSpan span)
    {
        Expression result = Lacking(whole, name);
        foreach (Variant variant in whole.Type!.Union!.Variants.Reverse())
        {
            if (variant.Find(name.Text) is { } field && (Suits(value, field.Type) || TypesOfField(whole.Type, name.Text).Count == 1))
            {
                Expression old = Scalars.Offset(Extract(whole, variant, field), field.Type, field.Stride);
                Expression changed = Scalars.Add(
                    Expressions.Binary(BinaryOperator.Subtract, whole.Expression, old), Placed(new Written(value, span), variant, field));
                result = Expressions.Conditional(IsVariant(whole, variant), Paid(changed, span), result);
            }
        }

        return result;
    }

    private static string? LiteralOf(Term term) => (term as LiteralTerm)?.Name ?? (term as RecordTerm)?.Name.Text;

    /// <summary>Of the readings of a field that has several types, the first that is wanted.</summary>
    private static Term Prefer(Term term, Func<Domain, bool> isWanted)
    {
        for (var reading = term as ValueTerm; reading?.Type is not null; reading = reading.Alternative)
        {
            if (isWanted(reading.Type))
            {
                return reading;
            }
        }

        return term;
    }

    private static List<Domain> TypesOfField(Domain type, string name)
    {
        List<Domain> types = [];
        foreach (UnionField field in type.Union!.Variants.Select(variant => variant.Find(name)).OfType<UnionField>())
        {
            types.AddRange(types.Exists(known => Fits(known, field.Type)) ? [] : [field.Type]);
        }

        return types;
    }

    private static bool HasField(Domain type, string name) => type.Union?.Variants.Any(variant => variant.Find(name) is not null) == true;

    private static Expression IsVariant(ValueTerm value, Variant variant) =>
        Scalars.IsIn(value.Expression, variant.Numbers, value.Expression is Constant known ? new(known.Value, known.Value) : Scalars.RangeOf(value.Type!));

    /// <summary>Padding in place of a subtraction keeps the number positive, so that intervals see that the field lies in its type.</summary>
    private static Expression Extract(ValueTerm value, Variant variant, UnionField field)
    {
        long period = field.Stride * field.Type.Size, padding = (period - (variant.Numbers.Low % period)) % period;
        Expression digit = Scalars.Digit(Scalars.Add(value.Expression, new Constant(padding)), value.Type!.High + padding, field.Stride, field.Type.Size);
        return Scalars.Add(digit, new Constant(field.Type.Low));
    }

    private static Faulty Lacking(ValueTerm value, Token field) =>
        new($"{(value.Expression is Constant known ? value.Type!.Format(known.Value) : $"this value of {value.Type}")} has no field '{field.Text}'")
        {
            Position = field.Span.Position,
        };

    /// <summary>Whether a term could be given a type, as far as that tells types with the same literal apart.</summary>
    private bool Suits(Term term, Domain type) => term switch
    {
        ValueTerm { Type: null } => true,
        ChoiceTerm choice => Suits(choice.Then, type) && Suits(choice.Else, type),
        _ when IsSet(term) => type.Element is { } element && MembersOf(term).All(member => Suits(member, element)),
        ValueTerm value => Fits(value.Type, type) || AreVersions(value.Type, type),
        LiteralTerm literal => NumberOf(literal.Name, type) >= 0 || type.Union?.Find(literal.Name) is { Fields.Count: 0 },
        RecordTerm record => type.Union?.Find(record.Name.Text) is { } variant && variant.Fields.Count == record.Fields.Count
            && record.Fields.Zip(variant.Fields).All(pair => Suits(pair.First.Term, pair.Second.Type)),
        _ => false,
    };

    /// <summary>Whether the integers in the fields of a literal are sure to lie in their ranges.</summary>
    private static bool Holds(Domain type, Term term) => term switch
    {
        RecordTerm record => record.Fields.Zip(type.Union!.Find(record.Name.Text)!.Fields).All(pair => Holds(pair.Second.Type, pair.First.Term)),
        ValueTerm { Type.Kind: DomainKind.Integer } value => Scalars.RangeOf(type).Contains(Scalars.RangeOf(value.Expression)),
        _ => true,
    };

    /// <summary>The type with fields that suits some literals best. Where none does, any with their names, so that the misfit is reported.</summary>
    private Domain? UnionFor(List<Term> literals, string? field = null)
    {
        List<Domain> named = [.. UnionsWith(LiteralOf(literals[0])!)
            .Where(type => literals.All(literal => type.Union!.Find(LiteralOf(literal)!) is not null) && (field is null || HasField(type, field)))];
        List<Domain> suited = named.Count < 2 ? named : named.FindAll(type => literals.All(literal => Suits(literal, type)));
        if (suited.Count > 1 && field is not null && suited.FindAll(type => type.Union!.Find(LiteralOf(literals[0])!)!.Find(field) is not null) is [_, ..] own)
        {
            suited = own;
        }

        return suited.Count < 2
            ? suited.FirstOrDefault() ?? named.FirstOrDefault()
            : suited.Find(type => literals.All(literal => Holds(type, literal))) ?? suited.MaxBy(type => type.Size);
    }

    private Expression Pack(Term literal, Domain type, TextSpan span)
    {
        IReadOnlyList<Written> fields = (literal as RecordTerm)?.Fields ?? [];
        Variant? variant = type.Union!.Find(LiteralOf(literal)!);
        if (variant is null || variant.Fields.Count != fields.Count)
        {
            Error(span, variant is null ? $"'{LiteralOf(literal)}' is not a value of {type}"
                : variant.Fields.Count == 0 ? $"'{variant.Name}' has no fields in {type}"
                : $"'{variant.Name}' takes a value for each field: {variant.Name}({string.Join(", ", variant.Fields.Select(field => field.Name))})");
            return Term.Unknown.Expression;
        }

        return Scalars.Add([new Constant(variant.Numbers.Low), .. fields.Select((field, i) => Placed(field, variant, variant.Fields[i]))]);
    }

    private Expression Placed(Written value, Variant variant, UnionField field)
    {
        Expression number = Coerce(value.Term, field.Type, value.Span);
        return Scalars.Offset(
            isKnownToFit || (number is Constant known && field.Type.Contains(known.Value))
                ? number
                : Paid(Scalars.Within(number, field.Type, "value", $"the field '{field.Name}' of {variant.Name}", value.Span), value.Span),
            field.Type,
            field.Stride);
    }

    private Term Is(Term term, IsSyntax syntax)
    {
        (string name, TextSpan span) = (syntax.Literal.Text, syntax.Children[0].Span);
        switch (Prefer(term, type => type.Union?.Find(name) is not null || NumberOf(name, type) >= 0))
        {
            case ChoiceTerm choice:
                return Select(choice.Condition, Is(choice.Then, syntax), Is(choice.Else, syntax), span);
            case ValueTerm { Type: null } unknown:
                return Term.Truth(unknown.Expression);
            case ValueTerm { Type.Union: { } union } value when union.Find(name) is { } variant:
                return Term.Truth(Paid(Expressions.All(Scalars.Evaluated(value.Expression), IsVariant(value, variant)), span));
            case ValueTerm { Type: { Kind: DomainKind.Enumeration or DomainKind.Union } type } value:
                return NumberOf(name, type) is int number and >= 0
                    ? Term.Truth(Scalars.Compare(BinaryOperator.Equal, value.Expression, number))
                    : Error(syntax.Literal.Span, $"'{name}' is not a literal of {Term.Abridge(type)}");
            case LiteralTerm or RecordTerm:
                return Term.Truth(Expressions.All(Evaluated(term, span), Expressions.Truth(LiteralOf(term) == name)));
            default:
                return Error(span, $"'is' tests the literal of a value, but this is {term.Description}");
        }
    }

    public Term Field(Term term, Token name, TextSpan span)
    {
        switch (Prefer(term, type => HasField(type, name.Text)))
        {
            case ChoiceTerm choice:
                return Select(choice.Condition, Field(choice.Then, name, span), Field(choice.Else, name, span), span);
            case ValueTerm { Type: null }:
                return term;
            case LiteralTerm or RecordTerm when Widened(UnionFor([term], name.Text) ?? UnionFor([term]), [term], span) is { } type:
                Expression whole = Pack(term, type, span);
                if (whole is not Models.Constant && term is RecordTerm record && type.Union!.Find(record.Name.Text)!.Fields.Zip(record.Fields)
                    .FirstOrDefault(pair => pair.First.Name == name.Text) is ({ } own, var given))
                {
                    return new ValueTerm(Scalars.After(Scalars.Evaluated(whole), Coerce(given.Term, own.Type, given.Span)), own.Type);
                }

                return Field(new ValueTerm(whole, type), name, span);
            case ValueTerm { Type: { Union: not null } type } value when HasField(type, name.Text):
                return Field(value, name, TypesOfField(type, name.Text));
            case ValueTerm { Type.Union: { } union }:
                IEnumerable<string> known = union.Variants.SelectMany(variant => variant.Fields).Select(field => field.Name);
                return Error(name.Span, $"no literal of {union.Name} has a field '{name.Text}'{NearNames.Hint(name.Text, known)}");
            default:
                return Error(name.Span, $"'{Quotation.Of(span, longest: 80) ?? "this"}' has no members: it is {term.Description}"
                    + (IsSet(term) && name.Text is "size" or "length" or "count" ? "; write size(...)" : ""));
        }
    }

    /// <param name="types">Those that literals give the field. Where they differ, its use picks one, and the others count as lacking it.</param>
    private ValueTerm Field(ValueTerm value, Token name, List<Domain> types)
    {
        if (value.Expression is Constant known)
        {
            Variant variant = value.Type!.Union!.VariantOf(known.Value);
            return variant.Find(name.Text) is { } field
                ? new ValueTerm(new Constant(variant.ValueOf(field, known.Value)), IsDead && types.Count > 1 ? null : field.Type)
                : new ValueTerm(Lacking(value, name), types.Count > 1 ? null : types[0]);
        }

        ValueTerm? reading = null;
        for (int i = types.Count - 1; i >= 0; i--)
        {
            Variant[] all = [.. value.Type!.Union!.Variants];
            Variant[] having = Array.FindAll(all, variant => variant.Find(name.Text) is { } field && Fits(field.Type, types[i]));
            Expression? result = having.Length == all.Length ? null : Lacking(value, name);
            foreach (Variant variant in having.Reverse())
            {
                Expression own = Paid(Extract(value, variant, variant.Find(name.Text)!), name.Span);
                result = result is null ? own : Expressions.Conditional(Paid(IsVariant(value, variant), name.Span), own, result);
            }

            reading = new ValueTerm(result!, types[i]) { Alternative = reading };
        }

        return reading!;
    }
}
