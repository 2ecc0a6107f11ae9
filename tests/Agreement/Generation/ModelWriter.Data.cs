namespace ExplicitCheck.Tests.Agreement;

/// <summary>Random types with fields, definitions in agents, and observed expressions.</summary>
internal sealed partial class ModelWriter
{
    private const int MostValues = 6;

    /// <summary>A field's name goes with its sort, so that literals share names at different positions.</summary>
    private void AddTypes()
    {
        Sort id = new("Id", 1, Cast.FamilySize);
        List<Sort> parts = [id, Sort.Boolean, Sort.Range(-1, 0), Sort.Range(0, 2), Colour, Sort.SetOf(id)];
        declarations.Add("type Id = 1..N;");
        while (cast.Unions.Count < 2)
        {
            int number = cast.Unions.Count;
            IEnumerable<Sort> Fields() => number == 1 && dice.Chance(0.4) ? cast.Unions : dice.Shuffled(parts).Take(dice.Pick(0, 1, 1, 2));
            Variant[] variants = [.. "abc".Take(dice.Between(1, 3))
                .Select(letter => new Variant($"{letter}lit{number}", [.. Fields().Select(part => new Slot($"f{parts.IndexOf(part)}", part, null))]))];
            Sort union = Sort.Union($"Kind{number}", variants);
            if (union.Count is > 1 and <= MostValues)
            {
                IEnumerable<string> literals = variants.Select(one => one.Applied(one.Fields.Select(field => $"{field.Name}: {field.Sort.Text}")));
                declarations.Add($"type {union.Text} = {{{string.Join(", ", literals)}}};");
                cast.Unions.Add(union);
                parts.Add(union);
            }
        }

        cast.Sets.AddRange(dice.Shuffled(parts[1..]).Take(2).Concat([id, cast.Unions[1]]).Select(Sort.SetOf));
        declarations.Add($"const WEIGHT[Kind0] = [{string.Join(", ", cast.Unions[0].Values.Select(_ => dice.Between(0, 3)))}];");
    }

    /// <summary>A family whose index is no integer.</summary>
    private void AddKeepers()
    {
        Sort kind = cast.Unions.Find(union => union.Count <= 3) ?? Colour;
        Code wanted = new ExpressionWriter(cast, cast.Slots) { Faults = 0 }.Value(kind);
        declarations.Add(
            $"agent Keeper[h in {kind.Text}] {{ var on : bool = false; action keep when {Code.Infix(new Code("h"), "==", wanted)} {{ on = true; }} }}");
        cast.Keepers = kind;
    }

    /// <summary>The name ready hides that of the prelude.</summary>
    private void AddDefinitions(Role role)
    {
        var writer = new ExpressionWriter(cast, role.Slots, role) { Faults = 0 };
        (ExpressionWriter inner, string name) = writer.Naming(Sort.Range(0, 1));
        role.Members.Add($"def ready = {writer.Condition()};");
        cast.Defined.Add(new Slot("ready", Sort.Boolean, role));
        role.Members.Add($"def near({name}) = {Code.Infix(inner.Test(inner.Near[^1]), "==", inner.Condition(1))};");
        cast.Defined.AddRange([new Slot("near(0)", Sort.Boolean, role), new Slot("near(N - 1)", Sort.Boolean, role)]);
    }

    /// <summary>The agent sees a part of what it reads, and a spec is then led to ask for the rest.</summary>
    private string View(Role role)
    {
        Slot[] read = dice.Several(1, 2, () => dice.Pick([.. cast.Slots.Where(slot => slot.Owner != role)]));
        var writer = new ExpressionWriter(cast, read, role) { Faults = 0 };
        role.Observed.AddRange(read);
        Slot? array = Array.Find(read, slot => slot.Dimensions is [{ IsInteger: true }]);
        string Cells(Sort range) => $"{range.Low}..{(role.IsFamily ? $"{range.Low} + i - 2" : dice.Between(range.Low - 1, range.High))}";
        return dice.Weighted(
            (3, () => writer.Test(read[0]).Text),
            (2, () => Code.Infix(writer.Test(read[0]), dice.Pick("==", "||", "&&"), writer.Test(read[^1])).Text),
            (2, () => writer.Integer(2).Text),
            (1, () => writer.Read(read[0]).Text),
            (read[0].Sort.IsStructured ? 2 : 0, () => Code.Conditional(writer.Test(), writer.Read(read[0]), writer.Value(read[0].Sort)).Text),
            (array is null ? 0 : 4, () => $"{writer.Read(array! with { Dimensions = [] })}[{Cells(array.Dimensions[0])}]"));
    }
}
