namespace ExplicitCheck.Tests.Agreement;

/// <summary>Writes a random <c>.iis</c> model of a few loosely coupled agents, without specs.</summary>
internal sealed partial class ModelWriter(Cast cast)
{
    private static readonly Sort Colour = Sort.Enumeration("red", "green", "blue") with { Text = "Colour" };

    private readonly Dice dice = cast.Dice;
    private readonly Family family = cast.Family;
    private readonly List<string> declarations = [$"const N = {Cast.FamilySize};", "type Colour = {red, green, blue};", "type Small = 0..N;"];

    public string Write()
    {
        if (family.Data > 0)
        {
            AddTypes();
        }

        for (int i = dice.Chance(family.Commuting + 0.4) ? dice.Pick(1, 1, 2) : 0; i > 0; i--)
        {
            cast.Shared.Add(Declare(NewSlot($"s{i}", null), declarations));
        }

        for (int agents = dice.Pick(2, 3, 3, 3, 4, 4); agents > 0 || cast.Roles.Count < 2; agents -= cast.Roles[^1].IsFamily ? 2 : 1)
        {
            cast.Roles.Add(NewRole("PQST"[cast.Roles.Count].ToString(), isFamily: agents > 1 && dice.Chance(0.15 + (family.Richness / 3))));
        }

        for (int i = dice.Chance(family.Channels) ? dice.Pick(1, 1, 2) : 0; i > 0; i--)
        {
            AddChannel($"c{i}");
        }

        if (dice.Sometimes(family.Data / 4))
        {
            AddKeepers();
        }

        var actions = new ActionWriter(cast);
        declarations.AddRange(family.Macros > 0 ? ActionWriter.SharedBlocks : []);
        foreach (Role role in cast.Roles.Where(_ => dice.Sometimes(family.Macros)))
        {
            AddDefinitions(role);
            actions.AddBlocks(role);
        }

        if (dice.Chance(family.Richness * 1.5))
        {
            AddPrelude();
        }

        cast.Roles.ForEach(actions.AddActions);
        for (int i = 0; i < 3 && dice.Chance(family.Syncs); i++)
        {
            actions.AddSync($"meet{i}");
        }

        if (family.Exchanges > 0 && dice.Chance(family.Exchanges))
        {
            cast.Shared.Add(Declare(new Slot("cells", dice.Pick(Sort.Boolean, Sort.Range(0, 2)), null, Sort.Range(0, 3)), declarations));
            actions.AddExchange(cast.Shared[^1]);
        }

        cast.Channels.ForEach(actions.AddTransfers);
        cast.Roles.ForEach(AddObservations);
        AddInitialConditions();
        AddFairness();
        string indices = family.Data > 0 ? "[i in Id]" : "[i in 1..N]";
        declarations.AddRange(cast.Roles.Select(role =>
            $"agent {role.Name}{(role.IsFamily ? indices : "")} {{\n{string.Concat(role.Members.Select(member => $"  {member}\n"))}}}"));

        // Constants and types stay first; all else may be used above the line that declares it.
        int head = declarations.FindLastIndex(line => line.StartsWith("type", StringComparison.Ordinal)) + 1;
        return string.Concat(declarations[..head].Concat(dice.Shuffled(declarations[head..])).Select(line => line + "\n"));
    }

    private Role NewRole(string name, bool isFamily)
    {
        var role = new Role(name, isFamily);
        int last = isFamily ? dice.Pick(1, 1, 2) : dice.Pick(1, 2, 2, 3);
        Sort locations = dice.Chance(0.6) ? Sort.Range(0, last) : Sort.Enumeration([.. Enumerable.Range(0, last + 1).Select(location => $"l{location}")]);
        role.Slots.Add(Declare(new Slot("at", locations, role) { IsOpen = dice.Chance(family.Open / 3) }, role.Members));
        for (int i = dice.Pick(0, 1, 1, isFamily ? 1 : 2); i > 0; i--)
        {
            role.Slots.Add(Declare(NewSlot(i == 1 ? "x" : dice.Chance(family.Richness) ? "`y+`" : "y", role), role.Members));
        }

        if (dice.Chance(family.Padding))
        {
            AddPadding(role);
        }

        return role;
    }

    private Slot NewSlot(string name, Role? owner)
    {
        Sort sort = dice.Sometimes(family.Data) ? dice.Pick(dice.Chance(owner is null ? 0.75 : 0.5) ? cast.Sets : cast.Unions) : dice.Weighted(
            (4, () => Sort.Boolean),
            (3, () => Sort.Range(0, dice.Between(1, 3))),
            (1, () => new Sort("Small", 0, Cast.FamilySize)),
            (1, () => Sort.Range(dice.Between(-2, 1), 2)),
            (1, () => Colour),
            (3 * family.Richness, () => dice.Pick(Sort.Enumeration("blue", "red", "green"), Sort.Enumeration("blue", "red"))),
            (family.Richness, () => Sort.Range(1, 1)));
        Sort[] dimensions = !dice.Chance(0.1 + (family.Richness / 2)) ? []
            : dice.Sometimes(family.Data) ? [dice.Pick(Colour, Sort.Boolean, cast.Unions[0])]
            : dice.Pick<Sort[]>([Sort.Range(0, 1)], [new Sort("1..N", 1, Cast.FamilySize)], [Sort.Range(-1, 1)], [Sort.Range(0, 1), Sort.Range(1, 2)]);
        bool isVast = sort.IsStructured && (sort.Count > 8 || dimensions.Length > 0);
        return new Slot(name, sort, owner, dimensions) { IsOpen = !isVast && dice.Chance(dimensions.Length == 0 ? family.Open : family.Open / 3) };
    }

    private Slot Declare(Slot slot, List<string> place)
    {
        Sort sort = slot.Sort;
        string type = sort.IsInteger && !slot.IsOpen && dice.Chance(family.Padding)
            ? $"{sort.Low - dice.Pick(0, 5, 1L << 33)}..{dice.Pick(300, 70_000, 1L << 31, 1L << 45, 1L << 61)}"
            : sort.Text;
        string dimensions = slot.Dimensions.Length == 0 ? "" : $"[{string.Join(", ", slot.Dimensions.Select(range => range.Text))}]";
        Code initial = sort.Value(slot.Name == "at" || dice.Chance(0.6) ? sort.Low : dice.Between(sort.Low, sort.High));
        place.Add($"var {slot.Name}{dimensions} : {type}{(slot.IsOpen ? "" : $" = {initial}")};");
        return slot;
    }

    private void AddChannel(string name)
    {
        Sort messages = dice.Sometimes(family.Data) ? dice.Pick([.. cast.Unions, cast.Sets[^2]])
            : dice.Pick(Sort.Boolean, Sort.Range(0, 1), Sort.Range(1, 2), Sort.Range(-1, 1), Colour);
        Sort[] dimensions = dice.Chance(0.25) ? [new Sort("1..N", 1, Cast.FamilySize)] : [];
        string[] kinds = dice.Shuffled(((string[])[" unordered", " lossy"]).Where(_ => dice.Sometimes(family.Media)).ToArray());
        cast.Channels.Add(new Slot(name, messages, null, dimensions) { IsUnordered = kinds.Contains(" unordered") });
        declarations.Add(
            $"channel {name}{(dimensions.Length > 0 ? "[1..N]" : "")} : {messages.Text} capacity {dice.Pick("1", "2", "N", "3")}{string.Concat(kinds)};");
    }

    /// <summary>Many bits, high ones among them, that double the agent's states at most.</summary>
    private void AddPadding(Role role)
    {
        long top = (1L << dice.Between(20, 61)) + dice.Between(0, 9);
        int last = dice.Pick(0, 1, 2, 5, 11);
        role.Members.Insert(dice.Between(0, role.Members.Count), $"var pad[0..{last}] : 0..{top} = {top - 1};");
        role.Members.Add(
            $"action fill when pad[{last}] == {top - 1} && at == {role.Control.Sort.Value(1)} {{ for k in 0..{last} {{ pad[k] = {top} - 2 * k; }} }}");
    }

    /// <summary>The agents' own x hides the constant, and the binders of a caller are not those of a definition.</summary>
    private void AddPrelude()
    {
        var writer = new ExpressionWriter(cast, dice.Pick(cast.Roles).Slots) { Faults = 0 };
        declarations.InsertRange(1, ["const M = N + 1; // derived", "const x = /* hidden in agents */ 1;"]);
        declarations.Add("def one = x;");
        declarations.Add("def differs(j, at) = exists(k in 1..M + 1: j - at == k || at - j == k);");
        declarations.Add($"def ready = {writer.Condition()};");
        declarations.Add($"def stands(k) = {(writer with { Binders = [new Code("k", Low: 1, High: Cast.FamilySize)] }).Condition()};");
        declarations.Add($"final {writer.Test()};");
        declarations.Add("def leadsTo(p, q) = G (p -> F q);");
        cast.HasPrelude = true;
    }

    private void AddObservations(Role role)
    {
        List<string> names = [];
        foreach (Slot slot in dice.Shuffled(cast.Slots.Where(slot => slot.Owner != role || role.IsFamily)).Take(2)
            .Where(_ => dice.Chance(family.Observing * 0.7)))
        {
            role.Observed.Add(slot);
            string owner = slot.Owner is null ? "" : (dice.Chance(0.4) ? slot.Owner.Everyone : new ExpressionWriter(cast, [], role).Agent(slot.Owner)) + ".";
            names.Add(owner + slot.Name + (slot.Dimensions is [Sort only] && dice.Chance(0.3) ? $"[{only.Value(only.Low)}]" : ""));
        }

        names.AddRange(cast.Channels.Where(_ => dice.Chance(family.Observing / 2))
            .Select(channel => dice.Chance(0.5) ? channel.Name : new ExpressionWriter(cast, [], role).Channel(channel)));
        names.AddRange(dice.Sometimes(family.Views) ? dice.Several(1, 2, () => View(role)) : []);
        if (names.Count > 0)
        {
            role.Members.Add($"observes {string.Join(", ", names)};");
        }
    }

    private void AddInitialConditions()
    {
        Slot[] open = [.. cast.Slots.Where(slot => slot.IsOpen)];
        for (int i = 0; i < 2 && open.Length > 0 && dice.Chance(0.4); i++)
        {
            var writer = new ExpressionWriter(cast, open) { Faults = 0 };
            declarations.Add($"init {(dice.Chance(0.5) ? writer.Condition() : writer.Condition() | writer.Condition())};");
        }
    }

    private void AddFairness()
    {
        if (!dice.Chance(family.Fairness))
        {
            return;
        }

        string Agents() => string.Join(", ", dice.Shuffled(cast.Roles).Take(dice.Between(1, 4))
            .Select(role => dice.Chance(0.7) ? role.Everyone : new ExpressionWriter(cast, []).Agent(role)));
        string SomeAction(Role role) => $"{role.Everyone}.{dice.Pick(role.Actions).Split('[')[0]}";
        declarations.AddRange(dice.Several(1, 2, () => dice.Weighted(
            (5, () => $"fairness weak {Agents()};"),
            (5 * family.Data, () => $"fairness {dice.Pick("weak", "strong")} {SomeAction(dice.Pick(cast.Actors))};"),
            (2, () => $"fairness strong {Agents()};"),
            (3, () => $"fairness {new ExpressionWriter(cast, dice.Pick(cast.Roles).Slots) { Faults = 0 }.Condition(1)};"))).Distinct());
    }
}
