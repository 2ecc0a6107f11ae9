namespace ExplicitCheck.Tests.Agreement;

/// <summary>Gives the agents of a random model their behaviour: each walks through its locations, and now and then meets another.</summary>
internal sealed partial class ActionWriter(Cast cast)
{
    private readonly Dice dice = cast.Dice;
    private readonly Family family = cast.Family;
    private int actions;

    public void AddActions(Role role)
    {
        int last = role.Control.Sort.High;
        for (int location = 0; location < last; location++)
        {
            AddAction(role, location, location + 1);
            if (dice.Chance(family.Rivals / 1.5))
            {
                AddAction(role, location, dice.Between(0, last), Foreign(role));
            }
        }

        if (dice.Chance(family.Cycles))
        {
            AddAction(role, last, dice.Between(0, last));
        }

        if (dice.Chance(family.Cycles / 2))
        {
            int from = dice.Between(0, last);
            AddAction(role, from, dice.Between(0, from));
        }

        if (dice.Chance(0.35))
        {
            AddAction(role, dice.Chance(0.7) ? dice.Between(0, last - 1) : null, dice.Chance(0.8) ? dice.Between(0, last) : null);
        }

        if (dice.Chance(family.Faults * 1.5))
        {
            AddHiddenFault(role);
        }
    }

    public void AddSync(string label)
    {
        Role[] partners = dice.Shuffled(cast.Roles)[..Math.Min(cast.Roles.Count, dice.Pick(2, 2, 2, 3))];
        bool isIndexed = dice.Chance(0.5);
        Slot? contested = cast.Shared.Count > 0 && dice.Chance(2 * family.Faults) ? dice.Pick(cast.Shared) : null;
        Sort? kind = dice.Sometimes(family.Data / 2) ? dice.Pick(cast.Sets).Element : null;
        foreach (Role role in partners)
        {
            for (int clause = dice.Pick(1, 1, 1, 2); clause > 0; clause--)
            {
                var writer = new ExpressionWriter(cast, role.Slots, role);
                string index = role.IsFamily ? "i" : $"{dice.Between(1, Cast.FamilySize)}";
                if (isIndexed && dice.Chance(role.IsFamily ? 0.2 : 0.7))
                {
                    (writer, index) = kind is null ? writer.Bind(new Sort("1..N", 1, Cast.FamilySize)) : BindLabel(writer, kind);
                    role.Actions.Add($"{label}[{kind?.Value(kind.High) ?? Code.Number(1)}]");
                }
                else if (kind is not null)
                {
                    index = writer.Constant(kind).Text;
                }

                bool mayShare = (role == partners[0] && !role.IsFamily) || dice.Chance(2 * family.Faults);
                List<string> body = [.. Block(writer, mayShare, 2), .. contested is null ? [] : (string[])[Update(writer, contested)]];
                AddClause(writer, isIndexed ? $"sync {label}[{index}]" : $"sync {label}", Somewhere(role), Somewhere(role), [], body);
            }
        }
    }

    /// <summary>In one step each partner writes a cell of its own, and reads one that it picks at run time.</summary>
    public void AddExchange(Slot array)
    {
        Role? many = cast.Roles.Find(role => role.IsFamily);
        Role[] singles = dice.Shuffled(cast.Roles.Where(role => !role.IsFamily));
        string[] cells = many is null ? ["1", "2", "0"] : ["0", "3"];
        foreach ((Role role, string cell) in singles.Zip(cells).Concat(many is null ? [] : [(many, "i")]))
        {
            Slot next = new("next", array.Dimensions[0], role), got = new("got", array.Sort, role);
            role.Members.Add($"var next : 0..3 = {(role.IsFamily ? "i % N + 1" : dice.Pick(cells))};");
            role.Members.Add($"var got : {got.Sort.Text} = {got.Sort.Value(0)};");
            role.Slots.Add(got);
            var writer = new ExpressionWriter(cast, role.Slots, role);
            string read = $"cells[{(dice.Chance(0.7) ? "next" : $"{writer.Fitted(writer.Read(next) + writer.Integer(0), next.Sort)}")}]";
            string write = $"cells[{cell}] = {dice.Pick(got.Sort.Value(1), got.Sort.Value(1), writer.Value(got.Sort), new Code(read))};";
            string[] body =
            [
                dice.Chance(0.8) ? write : $"if {writer.Condition(1)} {{ {write} }}",
                dice.Chance(0.7) ? $"got = {read};" : $"if {read} == {writer.Constant(got.Sort)} {{ got = {got.Sort.Value(1)}; }}",
            ];
            AddClause(writer, "sync exchange", dice.Chance(0.7) ? 0 : null, Somewhere(role), [], [.. dice.Chance(0.8) ? body : dice.Shuffled(body)]);
        }
    }

    /// <summary>A channel gets a sender and a receiver, and often a second of either.</summary>
    public void AddTransfers(Slot channel)
    {
        Role[] ends = dice.Shuffled(cast.Roles)[..2];
        foreach (bool sends in (bool[])[true, false, .. dice.Several(0, 3, () => dice.Chance(0.5))])
        {
            Role role = dice.Chance(0.75) ? ends[sends ? 0 : 1] : dice.Pick(cast.Roles);
            var writer = new ExpressionWriter(cast, role.Slots, role);
            string head = $"{(!role.IsFamily && dice.Chance(0.1) ? "sync" : "action")} t{++actions}", name = writer.Channel(channel), message = "";
            if (!sends && channel.Sort.IsInteger && dice.Chance(0.3))
            {
                (writer, string binder) = writer.Bind(channel.Sort);
                (head, message) = ($"{head}[{binder}]", $"{writer.Binders[^1]} ");
            }
            else if (sends || dice.Chance(0.4))
            {
                message = $"{(sends ? writer.Value(channel.Sort) : writer.Constant(channel.Sort))} ";
            }

            List<string> body = Block(writer, mayShare: true, 2);
            string transfer = sends ? $"send {message}to {name};" : $"receive {message}from {name};";
            if (!sends && message == "" && dice.Sometimes(1.3 * family.Media))
            {
                (ExpressionWriter inner, string got) = writer.Naming(channel.Sort);
                string condition = dice.Chance(0.5) ? $": {inner.Safe.Condition(1)}" : "";
                transfer = $"receive from {name} into {got}{condition}; {string.Join(' ', Using(inner, mayShare: true, 1))}";
            }

            body.Insert(dice.Between(0, body.Count), transfer);
            bool mayPeek = !sends && !channel.IsUnordered;
            Code peek = Code.Infix(new Code($"head({name})"), dice.Pick("==", "!="), writer.Constant(channel.Sort));
            if (mayPeek && dice.Chance(0.4))
            {
                body.Insert(0, $"if {peek} {Braced(Block(writer, mayShare: true, 1))}");
            }

            AddClause(writer, head, Somewhere(role), Somewhere(role), mayPeek && dice.Chance(0.15) ? [peek] : [], body);
        }
    }

    private int? Somewhere(Role role) => dice.Chance(0.85) ? dice.Between(0, role.Control.Sort.High) : null;

    /// <summary>A test of something that the agent does not control.</summary>
    private Code Foreign(Role role) =>
        new ExpressionWriter(cast, role.Slots, role).Test(dice.Pick([.. cast.Slots.Where(slot => slot.Owner != role)]));

    private void AddAction(Role role, int? from, int? to, params Code[] conditions)
    {
        var writer = new ExpressionWriter(cast, role.Slots, role);

        // A label used twice gives alternative clauses.
        string head = $"action a{(dice.Chance(0.1) ? actions : ++actions)}";
        if (dice.Chance(family.Richness / 2))
        {
            (writer, string binder) = writer.Bind(writer.BinderRange() is { High: > 0 } range ? range : Sort.Range(0, 1));
            head = $"action b{++actions}[{(dice.Chance(0.3) ? "N - 1, " : "")}{binder}]";
        }

        Span? domain = !head.Contains('[') && dice.Sometimes(family.Data / 3) ? writer.Safe.UnrolledDomain() : null;
        if (domain is not null)
        {
            (writer, string name) = writer.Naming(domain.Sort);
            head = $"action d{++actions}[{name} in {domain.Text}]";
            role.Actions.AddRange(domain.IsWhole ? [$"d{actions}[{writer.Constant(domain.Sort)}]"] : []);
        }

        List<string> body = domain is null ? Block(writer, mayShare: true, 2) : Using(writer, mayShare: true, 2);
        if (cast.Shared.Count > 0 && dice.Chance(family.Commuting * 0.7))
        {
            body.Add(Update(writer, dice.Pick(cast.Shared)));
        }

        AddClause(writer, head, from, to, [.. conditions], body);

        // A set in braces may be empty, and a spec cannot name an action that has no clause.
        if (domain?.Text.Contains('{') == true)
        {
            role.Actions.RemoveAt(role.Actions.Count - 1);
        }
    }

    private void AddClause(ExpressionWriter writer, string head, int? from, int? to, List<Code> guard, List<string> body)
    {
        Role role = writer.Self!;
        if (dice.Chance(from is null ? 0.8 : 0.25))
        {
            guard.Add(writer.Condition());
        }

        if (from is int source)
        {
            guard.Insert(dice.Chance(0.8) ? 0 : guard.Count, Code.Infix(new Code("at"), "==", role.Control.Sort.Value(source)));
        }

        if (to is int target && to != from)
        {
            body.Insert(dice.Chance(0.7) ? body.Count : 0, $"at = {role.Control.Sort.Value(target)};");
        }

        role.Actions.Add(head.Split(' ', '[')[1]);
        string when = guard.Count == 0 ? "" : $" when {Code.Chain("&&", guard)}";
        role.Members.Add(body.Count == 0 ? $"{head}{when};" : $"{head}{when} {Braced(body)}");
    }

    /// <summary>A fault that needs two other variables to be just so, in a guard that is never true or in a block that nobody watches.</summary>
    private void AddHiddenFault(Role role)
    {
        Code trap = Code.Chain("&&", dice.Several(2, 3, () => Foreign(role)));
        Code quotient = Code.Number(1) / Code.Conditional(trap, Code.Number(0), Code.Number(1));
        Code never = Code.Infix(new Code("at"), "==", role.Control.Sort.Value(0)) & Code.Infix(new Code("at"), "==", role.Control.Sort.Value(1));
        role.Members.Add(dice.Pick(
            $"action look when {quotient.Is("==", 1) & never};",
            $"action look when {never & quotient.Is("==", 1)};",
            $"var spare : 0..1 = 0; action spill when {trap} {{ spare = spare + 2; }}",
            $"var spare : 0..1 = 0; action spill when spare == 0 {{ spare = {quotient}; }}"));
    }

    private static string Braced(IEnumerable<string> statements) => $"{{ {string.Concat(statements.Select(statement => statement + " "))}}}";

    private List<string> Block(ExpressionWriter writer, bool mayShare, int depth) =>
        [.. dice.Several(depth == 2 ? 0 : 1, dice.Chance(family.Richness + 0.2) ? 2 : 1, () => Statement(writer, mayShare, depth)).OfType<string>()];

    private string? Statement(ExpressionWriter writer, bool mayShare, int depth)
    {
        string Nested(ExpressionWriter inner) => Braced(Block(inner, mayShare, depth - 1));
        if (depth > 0 && dice.Sometimes((family.Data + family.Choices) / 3))
        {
            return DataStatement(writer, mayShare, depth);
        }

        if (depth > 0 && dice.Chance(family.Richness * 0.6))
        {
            (ExpressionWriter inner, string binder) = writer.Bind(writer.BinderRange());
            return dice.Weighted(
                (2, () => $"if {writer.Condition(1)} {Nested(writer)}"),
                (2, () => $"if {writer.Condition(1)} {Nested(writer)} else {Nested(writer)}"),
                (1, () => $"if {writer.Condition(1)} {Nested(writer)} else if {writer.Condition(1)} {Nested(writer)} else {Nested(writer)}"),
                (2, () => $"for {binder} {Nested(inner)}"));
        }

        List<Slot> targets = mayShare && cast.Shared.Count > 0 && dice.Chance(2 * family.Coupling) ? cast.Shared
            : writer.Self!.Slots[(dice.Chance(0.05) ? 0 : 1)..];
        if (targets.Count == 0)
        {
            return null;
        }

        Slot target = dice.Pick(targets);
        return dice.Chance(0.3) ? Update(writer, target) : $"{writer.Place(target)} = {writer.Value(target.Sort)};";
    }

    /// <summary>Two of these often commute, though both write the variable.</summary>
    private string Update(ExpressionWriter writer, Slot slot)
    {
        Sort sort = slot.Sort;
        var place = new Code(writer.Place(slot), Low: sort.Low, High: sort.High);
        Code one = Code.Number(1), value = writer.Constant(sort);
        return dice.Weighted(
            (2, () => $"{place} = {sort.Value(sort.High)};"),
            (1, () => $"if {Code.Infix(place, "==", writer.Constant(sort))} {{ {place} = {value}; }}"),
            (sort.Element is null ? 0 : 12, () => $"{place} {dice.Pick("+=", "+=", "+=", "-=")} {writer.Listed(sort.Element!, 1)};"),
            (sort.Element is null ? 0 : 1, () => $"{place} -= {{{writer.Loose(sort.Element!).Unbound}}};"),
            (sort.Variants.Any(variant => variant.Fields.Length > 0) ? 4 : 0, () => UpdateField(writer, place, sort)),
            (sort.IsInteger ? 3 * family.Data : 0, () => $"if {place.Is(">", sort.Low)} {{ {place} -= 1; }} else {{ {place} += {sort.Count - 1}; }}"),
            (sort.IsBoolean ? 3 : 0, () => $"{place} = {!place};"),
            (sort.IsInteger ? 2 : 0, () => $"{place} = {writer.Fitted(place + one, sort)};"),
            (sort.IsInteger ? 1 : 0, () => $"if {place.Is("<", sort.High)} {{ {place} = {place + one}; }}"),
            (sort.IsInteger ? 1 : 0, () => $"{place} = {Code.Conditional(place.Is(">", sort.Low), place - one, place)};"));
    }
}
