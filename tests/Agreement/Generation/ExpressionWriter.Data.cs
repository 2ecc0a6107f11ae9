namespace ExplicitCheck.Tests.Agreement;

/// <summary>What a binder ranges over.</summary>
/// <param name="IsWhole">Whether it is all of its sort, and so never empty.</param>
internal sealed record Span(string Text, Sort Sort, bool IsWhole);

/// <summary>Expressions over literals with fields, sets and tables.</summary>
internal sealed partial record ExpressionWriter
{
    public ExpressionWriter Safe => this with { Faults = 0 };

    /// <summary>With a fresh name for a value of the sort, which it then reads often.</summary>
    public (ExpressionWriter Inner, string Name) Naming(Sort sort)
    {
        var name = new Slot(Cast.FreshName(), sort, null);
        return (this with { Near = [.. Near, name, name, name] }, name.Name);
    }

    /// <summary>A type, or a set of its values.</summary>
    public Span Domain(int depth)
    {
        Sort set = SetSort();
        return Dice.Chance(0.25) ? new Span(set.Element!.Text, set.Element, IsWhole: true) : new Span(Set(set, depth).At(2), set.Element!, IsWhole: false);
    }

    /// <summary>A domain that is unrolled before any state is known, so the members that it lists are constants.</summary>
    public Span UnrolledDomain()
    {
        Sort set = SetSort(), element = set.Element!;
        Code Part() => Find(slot => slot.Sort.Matches(set)) is Slot slot ? Read(slot) : Filtered(element, element.Text, 1);
        Code members = Dice.Weighted(
            (4, Part),
            (1, () => set.Value(Dice.Between(1, set.High))),
            (1, () => Code.Infix(Part(), Dice.Pick("+", "-", "*"), Part())));
        return Dice.Chance(0.25) ? new Span(element.Text, element, IsWhole: true) : new Span(members.Text, element, IsWhole: false);
    }

    private Sort SetSort() => Find(slot => slot.Sort.Element is not null)?.Sort ?? Dice.Pick(Cast.Sets);

    private Code Set(Sort sort, int depth) => Dice.Chance(0.7) && Find(slot => slot.Sort.Matches(sort)) is Slot slot ? Read(slot) : Built(sort, depth);

    private Code Built(Sort sort, int depth)
    {
        if (sort.Element is not Sort element)
        {
            Variant variant = Dice.Pick(sort.Variants);
            return new Code(variant.Applied(variant.Fields.Select(field => Value(field.Sort, depth - 1).Text)));
        }

        // Sets of integers mix whatever their ranges.
        Sort other = element.IsInteger ? Dice.Pick([.. Cast.Sets.Where(set => set.Element!.IsInteger)]) : sort;
        return Dice.Weighted(
            (3, () => Listed(element, depth)),
            (1, () => Filtered(element, element.Text, depth)),
            (depth > 0 ? 1 : 0, () => Filtered(element, Set(sort, depth - 1).At(2), depth)),
            (depth > 0 ? 2 : 0, () => Code.Infix(Set(sort, depth - 1), "+", Dice.Chance(Faults) ? Set(other, 0) : Set(sort, depth - 1))),
            (depth > 0 ? 2 : 0, () => Code.Infix(Set(sort, depth - 1), Dice.Pick("-", "*"), Set(other, depth - 1))));
    }

    public Code Listed(Sort element, int depth) => new($"{{{string.Join(", ", Dice.Several(1, Dice.Pick(1, 1, 2), () => Some(element, depth).Unbound))}}}");

    private Code Some(Sort sort, int depth) =>
        Dice.Chance(0.5) && Find(slot => slot.Sort.Matches(sort)) is Slot slot ? (sort.IsInteger ? Fitted(Read(slot), sort) : Read(slot)) : Value(sort, depth);

    /// <summary>For a value that is not stored, whose integers may be outside their ranges.</summary>
    public Code Loose(Sort sort)
    {
        Variant? variant = sort.Variants.Length > 0 && Dice.Chance(0.4) ? Dice.Pick(sort.Variants) : null;
        return variant is not null ? new Code(variant.Applied(variant.Fields.Select(field => Loose(field.Sort).Text)))
            : sort.IsInteger && Dice.Chance(0.5) ? IntegerLeaf()
            : Some(sort, 1);
    }

    private Code Filtered(Sort element, string domain, int depth)
    {
        (ExpressionWriter inner, string name) = Naming(element);
        return new Code($"{{{name} in {domain}: {inner.Condition(depth - 1)}}}");
    }

    /// <summary>A test that only a set or a literal with fields allows.</summary>
    private Code DataTest(Slot slot)
    {
        Code read = Read(slot);
        if (slot.Sort.Element is Sort element)
        {
            Code member = Code.Infix(Dice.Chance(0.3) ? Loose(element) : Some(element, 0), "in", read);
            return Dice.Weighted((3, () => member), (2, () => !member), (1, () => new Code($"size({read})").Is(Comparison(), Dice.Between(0, 2))));
        }

        Variant variant = Dice.Pick(slot.Sort.Variants);
        Code test = variant.Test(read);
        if (variant.Fields.Length == 0 || Dice.Chance(0.3))
        {
            return Dice.Chance(0.7) ? test : !test;
        }

        Slot field = Dice.Pick(variant.Fields);
        Code inner = Test(field with { Name = $"{read}.{field.Name}" });
        return Dice.Chance(2 * Faults) ? inner : Dice.Pick(test & inner, test.Implies(inner));
    }

    private Code DataCondition(int depth)
    {
        Sort set = SetSort(), union = Dice.Pick(Cast.Unions);
        return Dice.Weighted(
            (3, () => Code.Infix(Set(set, depth - 1), Dice.Pick("<=", "<=", "==", "!=", "<", ">=", ">"), Set(set, depth - 1))),
            (2, () => Code.Infix(Loose(set.Element!), "in", Set(set, depth - 1))),
            (3, () => Over(Dice.Pick("forall", "exists"), Domain(depth - 1), inner => inner.Condition(depth - 1))),
            (1, () => Code.Infix(Loose(union), Dice.Pick("==", "!="), Loose(union))),
            (0.5, () => Code.Infix(Integer(depth - 1), "in", new Code(Dice.Pick("Id", "0..1")))),
            (1, () => Dice.Pick(union.Variants).Test(Loose(union))),
            (Cast.Keepers is null ? 0 : 1, () => new Code($"exists(h in {Safe.Listed(Cast.Keepers!, 0)}: Keeper[h].on)")));
    }

    private Code DataInteger(int depth)
    {
        Code left = Integer(depth - 1), right = Integer(depth - 1);
        Sort set = SetSort();
        return Dice.Weighted(
            (2, () => new Code($"size({Set(set, depth - 1)})").Within(0, set.Element!.Count)),
            (2, () => new Code($"{Dice.Pick("min", "max")}({left.Unbound}, {right})").Within(left.Low, left.High, right.Low, right.High)),
            (1, () => Over("count", Domain(depth - 1), inner => inner.Condition(depth - 1))),
            (1, () => Over("sum", Domain(depth - 1), inner => inner.Integer(depth - 1))),
            (2, () => new Code($"WEIGHT[{Some(Cast.Unions[0], 1).Unbound}]").Within(0, 3)),
            (3 * Cast.Family.Choices, () => Extreme(Domain(0), left, depth)));
    }

    private Code Extreme(Span domain, Code otherwise, int depth)
    {
        Code extreme = Over(Dice.Pick("min", "max"), domain, inner => inner.Integer(depth - 1));
        return domain.IsWhole || Dice.Chance(3 * Faults) ? extreme : Code.Conditional(new Code($"size({domain.Text})").Is(">", 0), extreme, otherwise);
    }

    public Code Over(string keyword, Span domain, Func<ExpressionWriter, Code> body)
    {
        (ExpressionWriter inner, string name) = Naming(domain.Sort);
        Code term = body(inner);
        return new Code($"{keyword}({name} in {domain.Text}: {term})").Within(0, domain.Sort.Count * term.Low, domain.Sort.Count * term.High);
    }

    /// <summary>A field of some variable, or a constant if that variable has another literal.</summary>
    private Code Selected(Sort sort)
    {
        bool Has(Variant variant) => variant.Fields.Any(field => field.Sort == sort);
        if (Find(slot => slot.Sort.Variants.Any(Has)) is not Slot whole)
        {
            return Some(sort, 0);
        }

        (Code read, Variant owner) = (Read(whole), whole.Sort.Variants.First(Has));
        Code field = new Code($"{read}.{owner.Fields.First(one => one.Sort == sort).Name}").Within(sort.Low, sort.High);
        return Dice.Chance(2 * Faults) ? field : Code.Conditional(owner.Test(read), field, Constant(sort));
    }
}
