namespace ExplicitCheck.Tests.Agreement;

/// <summary>Statements that name or choose a value, and named blocks.</summary>
internal sealed partial class ActionWriter
{
    /// <summary>The name j is also a caller's binder, which the body must not capture.</summary>
    public static readonly string[] SharedBlocks =
        ["block put(place, value) { place = value; }", "block swap(left, right) { let j = left; put(left, right); right = j; }"];

    private readonly HashSet<Role> withBlocks = [];

    public void AddBlocks(Role role)
    {
        (ExpressionWriter inner, string name) = new ExpressionWriter(cast, role.Slots, role).Naming(Sort.Range(0, 1));
        role.Members.Add($"block work({name}) {Braced(Block(inner, mayShare: false, 1))}");
        role.Members.Add($"block rest() {{ work({dice.Between(0, 1)}); }}");
        withBlocks.Add(role);
    }

    private string DataStatement(ExpressionWriter writer, bool mayShare, int depth)
    {
        string Rest(ExpressionWriter inner) => string.Join(' ', Using(inner, mayShare, depth - 1));
        Span domain = writer.Domain(1);
        (ExpressionWriter member, string name) = writer.Naming(domain.Sort);
        Slot own = dice.Pick(writer.Self!.Slots);
        (ExpressionWriter holder, string held) = writer.Naming(own.Sort);
        Code claim = writer.Condition(1);

        // The language leaves open whether a fault counts on a way that ends at an empty choice.
        string choice = family.Faults > 0 ? domain.Sort.Text : dice.Chance(0.5) ? domain.Text : $"{domain.Text}: {member.Condition(1)}";
        return dice.Weighted(
            (3, () => $"let {held} = {(dice.Chance(0.6) ? writer.Read(own) : writer.Value(own.Sort))}; {Rest(holder)}"),
            (1, () => $"assert {(dice.Chance(4 * family.Faults) ? claim : claim | !claim)};"),
            (depth > 1 || domain.Sort.Count <= 3 ? 5 * family.Choices : 0, () => $"choose {name} in {choice}; {Rest(member)}"),
            (2 * family.Choices, () => $"for {name} in {domain.Text} {{ {string.Join(' ', Using(member, mayShare, domain.Sort.Count > 2 ? 0 : depth - 1))} }}"),
            (family.Macros, () => $"put({writer.Place(own)}, {writer.Value(own.Sort)});"),
            (family.Macros, () => $"swap({writer.Place(own)}, {writer.Place(dice.Pick([.. writer.Self.Slots.Where(slot => slot.Sort == own.Sort)]))});"),
            (withBlocks.Contains(writer.Self) ? 2 : 0, () => dice.Chance(0.3) ? "rest();" : $"work({writer.Safe.Value(Sort.Range(0, 1))});"));
    }

    private string UpdateField(ExpressionWriter writer, Code place, Sort sort)
    {
        Variant variant = dice.Pick([.. sort.Variants.Where(one => one.Fields.Length > 0)]);
        Slot field = dice.Pick(variant.Fields);
        string update = Update(writer, field with { Name = $"{place}.{field.Name}" });
        return dice.Chance(2 * family.Faults) ? update : $"if {variant.Test(place)} {{ {update} }}";
    }

    /// <summary>A block in which the newest name makes a difference.</summary>
    private List<string> Using(ExpressionWriter writer, bool mayShare, int depth)
    {
        Slot name = writer.Near[^1];
        Slot[] targets = [.. writer.Self!.Slots.Concat(mayShare ? cast.Shared : [])];
        List<string> uses = [$"if {writer.Test(name)} {{ {Update(writer, dice.Pick(targets))} }}"];
        uses.AddRange(targets.Where(slot => slot.Sort == name.Sort).Select(slot => $"{writer.Place(slot)} = {name.Name};"));
        uses.AddRange(targets.Where(slot => slot.Sort.Element == name.Sort).Select(slot => $"{writer.Place(slot)} {dice.Pick("+=", "-=")} {{{name.Name}}};"));
        return [.. dice.Shuffled([dice.Pick(uses), .. dice.Chance(0.5) ? Block(writer, mayShare, depth) : []])];
    }

    /// <summary>A binder of a shared label: over a type, or over a variable that holds a set of it.</summary>
    private (ExpressionWriter Inner, string Binder) BindLabel(ExpressionWriter writer, Sort kind)
    {
        Slot[] sets = [.. cast.Slots.Where(slot => slot.Sort.Element == kind)];
        (ExpressionWriter inner, string name) = writer.Naming(kind);
        return (inner, $"{name} in {(sets.Length > 0 && dice.Chance(0.5) ? writer.Read(dice.Pick(sets)).Text : kind.Text)}");
    }
}
