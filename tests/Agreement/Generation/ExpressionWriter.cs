namespace ExplicitCheck.Tests.Agreement;

/// <summary>Writes well-typed random expressions. They cannot fault, unless the family asks for that.</summary>
/// <param name="Near">The variables that it mostly reads.</param>
/// <param name="Self">The agent in whose body it writes; null at the top level.</param>
internal sealed partial record ExpressionWriter(Cast Cast, IReadOnlyList<Slot> Near, Role? Self = null)
{
    /// <summary>The constants in scope.</summary>
    public ImmutableList<Code> Binders { get; init; } = Self is { IsFamily: true } ? [new Code("i", Low: 1, High: Cast.FamilySize)] : [];

    public double Coupling { get; init; } = Cast.Family.Coupling;

    public double Faults { get; init; } = Cast.Family.Faults;

    /// <summary>The member of a family that it prefers.</summary>
    public int Member { get; init; } = 1;

    private Dice Dice => Cast.Dice;

    private double Richness => Cast.Family.Richness;

    public (ExpressionWriter Inner, string Binder) Bind(Sort range)
    {
        // Reusing a name lets an inner binder hide an outer one.
        string name = Dice.Pick("j", "k", "m");
        var binder = new Code(name, Low: range.Low, High: Math.Max(range.Low, range.High));
        return (this with { Binders = Binders.RemoveAll(outer => outer.Text == name).Add(binder) }, $"{name} in {range.Text}");
    }

    public Sort BinderRange() => Dice.Weighted(
        (3, () => new Sort("1..N", 1, Cast.FamilySize)),
        (3, () => Sort.Range(0, 1)),
        (1, () => Sort.Range(0, 2)),
        (0.5, () => Sort.Range(1, 0)));

    public Code Condition(int depth = 2) => depth <= 0 || !Dice.Chance(Richness + 0.1) ? Test() : Dice.Weighted(
        (4, () => Code.Infix(Condition(depth - 1), Dice.Pick("&&", "&&", "||", "||", "->", "<->", "==", "!="), Condition(depth - 1))),
        (1, () => !Condition(depth - 1)),
        (4, () => Code.Infix(Integer(depth), Comparison(), Integer(depth - 1))),
        (1, () => Code.Conditional(Condition(depth - 1), Condition(depth - 1), Condition(depth - 1))),
        (2, () => Quantified(Dice.Pick("forall", "exists"), inner => inner.Condition(depth - 1))),
        (1, () => Alike(Choose())),
        (1, () => ProtectedTest()),
        (0.3, () => new Code(Dice.Pick("true", "false"))),
        (20 * Cast.Family.Data, () => DataCondition(depth)),
        (Cast.HasPrelude ? 1 : 0, () => new Code($"differs({Integer(0)}, {Integer(0)})")),
        (Cast.HasPrelude ? 5 * Coupling : 0, () => new Code(Dice.Chance(0.5) ? "ready" : $"stands({Member})")));

    /// <summary>One variable against one value.</summary>
    public Code Test(Slot? slot = null)
    {
        if (slot is null && Cast.Channels.Count > 0 && Dice.Chance(Self is null ? 0.15 : 0.1))
        {
            return ChannelTest(Dice.Pick(Cast.Channels));
        }

        if (slot is null && Cast.Defined.Count > 0 && Dice.Chance(0.15))
        {
            return Read(Dice.Pick(Cast.Defined));
        }

        slot ??= Choose();
        if (slot.Sort.IsStructured && Dice.Chance(0.75))
        {
            return DataTest(slot);
        }

        Code read = Read(slot);
        return slot.Sort.IsBoolean ? (Dice.Chance(0.5) ? read : !read)
            : Code.Infix(read, Dice.Chance(0.6) ? "==" : slot.Sort.IsInteger ? Comparison() : "!=", Constant(slot.Sort));
    }

    public Code Integer(int depth) => depth <= 0 || Dice.Chance(0.3) ? IntegerLeaf() : Dice.Weighted(
        (3, () => Integer(depth - 1) + Integer(depth - 1)),
        (3, () => Integer(depth - 1) - Integer(depth - 1)),
        (1, () => Integer(depth - 1) * Integer(depth - 1)),
        (2, () => Quotient(Integer(depth - 1), Integer(depth - 1))),
        (1, () => -Integer(depth - 1)),
        (1, () => Code.Conditional(Condition(depth - 1), Integer(depth - 1), Integer(depth - 1))),
        (1, () => Quantified("count", inner => inner.Condition(depth - 1)).Within(0, 3)),
        (1, () => Quantified("sum", inner => inner.Integer(depth - 1))),
        (15 * Cast.Family.Data, () => DataInteger(depth)),
        (3 * Faults, () => Huge(IntegerLeaf())));

    public Code Value(Sort sort, int depth = 2) =>
        depth <= 0 || !Dice.Chance(Richness + 0.35) ? Constant(sort)
        : Dice.Sometimes(Cast.Family.Data / 3) ? Selected(sort)
        : sort.IsStructured && Dice.Chance(0.6) ? Built(sort, depth)
        : sort.IsBoolean ? Condition(depth - 1)
        : sort.IsInteger ? Fitted(Integer(Dice.Chance(Richness + 0.2) ? depth : 0), sort)
        : Dice.Chance(0.5) && Find(other => other.Sort.Matches(sort)) is Slot source ? Read(source)
        : Code.Conditional(Condition(depth - 1), Value(sort, depth - 1), Constant(sort));

    public Code Constant(Sort sort) => sort.Value(Dice.Between(sort.Low, sort.High));

    public Code Read(Slot slot)
    {
        bool isOwn = slot.Owner is null || (slot.Owner == Self && !(Self.IsFamily && Dice.Chance(Coupling / 2)));
        return new Code(isOwn ? Place(slot) : $"{Agent(slot.Owner!)}.{Place(slot)}", Low: slot.Sort.Low, High: slot.Sort.High);
    }

    public string Place(Slot slot) => slot.Dimensions.Length == 0 ? slot.Name : $"{slot.Name}[{string.Join(", ", slot.Dimensions.Select(Index))}]";

    public string Channel(Slot channel) => channel.Dimensions.Length == 0 ? channel.Name
        : $"{channel.Name}[{Binders.FindLast(binder => binder.Fits(1, Cast.FamilySize) && Dice.Chance(0.7)) ?? Constant(channel.Dimensions[0])}]";

    public string Agent(Role role) => !role.IsFamily ? role.Name
        : Self == role ? $"{role.Name}[i % N + 1]"
        : $"{role.Name}[{Binders.FindLast(binder => binder.Fits(1, Cast.FamilySize)) ?? SomeMember()}]";

    public Code Quantified(string keyword, Func<ExpressionWriter, Code> body, Sort? range = null)
    {
        (ExpressionWriter inner, string binder) = Bind(range ?? BinderRange());
        Code term = body(inner);
        return new Code($"{keyword}({binder}: {term})").Within(0, 3 * term.Low, 3 * term.High);
    }

    /// <summary>Brings a value into a range.</summary>
    public Code Fitted(Code value, Sort range)
    {
        if (value.Fits(range.Low, range.High) || Dice.Chance(Faults))
        {
            return value.Within(range.Low, range.High);
        }

        Code wrapped = (value.Low < 0 ? value + Code.Number(-value.Low) : value) % Code.Number(range.High - range.Low + 1);
        Code fitted = Dice.Chance(0.3) ? Code.Conditional(IsIn(value, range), value, Constant(range))
            : range.Low == 0 ? wrapped
            : wrapped + Code.Number(range.Low);
        return fitted.Within(range.Low, range.High);
    }

    private static Code IsIn(Code value, Sort range) => value.Is(">=", range.Low) & value.Is("<=", range.High);

    /// <summary>Overflows unless the value is small.</summary>
    private static Code Huge(Code value) =>
        Code.Infix(Code.Infix(value, "*", Code.Number(1L << 62)), "/", Code.Number(1L << 62)).Within(value.Low, value.High);

    private Code SomeMember() => Code.Number(Dice.Chance(0.8) ? Member : Dice.Between(1, Cast.FamilySize));

    private Code Index(Sort range) => range.IsInteger ? IntegerIndex(range)
        : Find(slot => slot.Sort.Matches(range) && slot.Dimensions.Length == 0) is Slot index ? Read(index)
        : Constant(range);

    private Code IntegerIndex(Sort range) => Dice.Weighted(
        (2, () => Constant(range)),
        (2, () => Binders.FindLast(binder => binder.Fits(range.Low, range.High)) ?? Constant(range)),
        (3, () => Find(slot => slot.Sort.IsInteger && slot.Dimensions.Length == 0) is Slot index ? Fitted(Read(index), range) : Constant(range)));

    /// <summary>An index that only the order of evaluation keeps inside its array.</summary>
    private Code ProtectedTest()
    {
        if (Find(slot => slot.Dimensions is [{ IsInteger: true }] && (slot.Owner is null || slot.Owner == Self)) is not Slot array)
        {
            return Test();
        }

        Code index = IntegerLeaf(), inside = IsIn(index, array.Dimensions[0]);
        Code test = Code.Infix(new Code($"{array.Name}[{index}]"), "==", Constant(array.Sort));
        return Dice.Pick(inside & test, inside.Implies(test), !inside | test);
    }

    private Code ChannelTest(Slot channel)
    {
        string name = Channel(channel);
        Code length = new($"length({name})"), head = Code.Infix(new Code($"head({name})"), Dice.Pick("==", "!="), Constant(channel.Sort));
        return channel.IsUnordered ? length.Is(Comparison(), Dice.Between(0, 2))
            : Dice.Weighted((3, () => length.Is(Comparison(), Dice.Between(0, 2))), (2, () => length.Is(">", 0) & head), (10 * Faults, () => head));
    }

    private Code Quotient(Code dividend, Code divisor)
    {
        Code quotient = Dice.Chance(0.5) ? dividend / divisor : dividend % divisor;
        return divisor.Low > 0 || divisor.High < 0 || Dice.Chance(2 * Faults) ? quotient : Code.Conditional(divisor.Is("==", 0), dividend, quotient);
    }

    private Code IntegerLeaf() => Dice.Weighted(
        (5, () => Find(slot => slot.Sort.IsInteger) is Slot slot ? Read(slot) : Code.Number(1)),
        (2, () => Code.Number(Dice.Between(-1, 3))),
        (Binders.IsEmpty ? 0 : 3, () => Dice.Pick(Binders)),
        (Cast.HasPrelude ? 1 : 0, () => Dice.Pick(new Code("one").Within(1), new Code("M").Within(Cast.FamilySize + 1))));

    private Code Alike(Slot slot) => Code.Infix(Read(slot), Dice.Pick("==", "!="), Read(Find(other => other != slot && other.Sort.Matches(slot.Sort)) ?? slot));

    private string Comparison() => Dice.Pick("==", "!=", "<", "<=", ">", ">=");

    private Slot Choose() => Dice.Pick(Dice.Chance(Coupling) ? Cast.Slots : Near);

    private Slot? Find(Func<Slot, bool> suits) =>
        (Dice.Chance(Coupling) ? Cast.Slots : Near).Where(suits).ToArray() is { Length: > 0 } suitable ? Dice.Pick(suitable) : null;
}
