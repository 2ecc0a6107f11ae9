namespace ExplicitCheck.Tests.Agreement;

/// <summary>Writes a random ISPL model with its formulas: agents that move at once, with protocol gaps and values that leave their range.</summary>
internal sealed class SynchronousWriter(Dice dice)
{
    private const string Environment = "Environment";
    private const int Propositions = 4;

    private readonly List<Party> parties = [];
    private readonly bool isSingleAssignment = dice.Chance(0.4);
    private readonly bool isFair = dice.Chance(0.3);

    public string Write()
    {
        foreach (string name in ((string[])[Environment, "P", "Q", "S"])[..dice.Between(2, 4)])
        {
            Slot[] slots = [.. ((string[])["x", "y"])[..dice.Between(1, 2)].Select(slot => new Slot(slot, NewSort(), null))];
            parties.Add(new Party(name, slots, ((string[])["a", "b", "c"])[..dice.Pick(1, 2, 2, 3)]));
        }

        (string Name, Sort Sort)[] all = [.. parties.SelectMany(party => party.Slots.Select(slot => ($"{party.Name}.{slot.Name}", slot.Sort)))];
        IEnumerable<string> initial = all.Where((_, i) => i == 0 || dice.Chance(0.85)).Select(variable => $"{variable.Name} = {Constant(variable.Sort)}");
        return $$"""
            Semantics = {{(isSingleAssignment ? "SA" : "MA")}};
            {{string.Concat(parties.Select(Agent))}}
            Evaluation {{string.Concat(Enumerable.Range(0, Propositions).Select(i => $"p{i} if {Condition(all)}; "))}}end Evaluation
            InitStates {{string.Join(" and ", initial)}}; end InitStates
            Groups g0 = {{{Group()}}}; g1 = {{{Group()}}}; end Groups
            Fairness {{string.Concat(dice.Several(isFair ? 1 : 0, isFair ? 2 : 0, () => $"{Atom()}; "))}}end Fairness
            Formulae
            {{string.Concat(dice.Several(4, 4, () => $"  {Branching(3)};\n"))}}  LTL {{Path(3, () => Known(Atom()))}};
              CTL* {{dice.Pick("A", "E")}} ({{Path(2, () => $"E ({Path(1, Atom)})")}});
            end Formulae

            """;
    }

    private Sort NewSort() => dice.Pick(Sort.Boolean with { Text = "boolean" }, Sort.Range(0, 2), Sort.Range(-1, 3), Sort.Enumeration("red", "green", "blue"));

    private string Agent(Party party)
    {
        // The environment's first variable is seen by all, and its second by some.
        Slot[] outside = parties[0].Slots;
        bool isEnvironment = party.Name == Environment, observes = !isEnvironment && outside.Length > 1 && dice.Chance(0.5);
        (string, Sort)[] readable =
        [
            .. party.Slots.Select(slot => (slot.Name, slot.Sort)),
            .. outside.Take(isEnvironment ? 0 : observes ? 2 : 1).Select(slot => ($"{Environment}.{slot.Name}", slot.Sort)),
        ];
        string Declared(IEnumerable<Slot> slots) => string.Concat(slots.Select(slot => $"{slot.Name} : {slot.Sort.Text}; "));
        string Allowed() => $"{{{string.Join(", ", dice.Shuffled(party.Actions).Take(dice.Between(1, 3)))}}}";
        string head = isEnvironment ? $"Obsvars: {Declared(party.Slots[..1])}end Obsvars" : observes ? "Lobsvars = {y};" : "";
        string rules = string.Concat(dice.Several(1, 2, () => $"{Condition(readable)} : {Allowed()}; "));
        return $$"""
            Agent {{party.Name}}
              {{head}} Vars: {{Declared(party.Slots[(isEnvironment ? 1 : 0)..])}}end Vars
              RedStates: {{Test(readable[..1])}}; end RedStates
              Actions = {{{string.Join(", ", party.Actions)}}};
              Protocol: {{rules}}{{(dice.Chance(0.95) ? $"Other : {Allowed()}; " : "")}}end Protocol
              Evolution:
            {{string.Concat(dice.Several(2, 5, () => $"    {Evolution(party, readable)};\n"))}}  end Evolution
            end Agent

            """;
    }

    private string Evolution(Party party, (string, Sort)[] readable)
    {
        string Assignment(Slot slot) =>
            $"{slot.Name} = {(slot.Sort.IsInteger && dice.Chance(0.5) ? $"{slot.Name} {dice.Pick("+", "+", "-")} 1" : Constant(slot.Sort))}";
        string ActionTest()
        {
            Party other = dice.Chance(0.5) ? party : dice.Pick(parties);
            return $"{(other == party ? "" : $"{other.Name}.")}Action = {dice.Pick(other.Actions)}";
        }

        string guard = dice.Weighted(
            (4, ActionTest),
            (1, () => Condition(readable)),
            (3, () => $"{ActionTest()} {dice.Pick("and", "and", "or")} {Test(readable)}"),
            (2, () => $"{ActionTest()} and !({ActionTest()})"));
        return $"{string.Join(" and ", dice.Shuffled(party.Slots).Take(isSingleAssignment ? 1 : dice.Between(1, 2)).Select(Assignment))} if {guard}";
    }

    private string Constant(Sort sort) => sort.Value(dice.Between(sort.Low, sort.High)).Text;

    private string Condition((string, Sort)[] readable) => dice.Chance(0.7) ? Test(readable) : $"{Test(readable)} {dice.Pick("and", "or")} {Test(readable)}";

    private string Test((string Name, Sort Sort)[] readable)
    {
        (string name, Sort sort) = dice.Pick(readable);
        return $"{name} {(sort.IsInteger ? dice.Pick("=", "<>", "<=", ">=") : dice.Pick("=", "<>"))} {Constant(sort)}";
    }

    private string Group() => string.Join(", ", dice.Shuffled(parties).Take(dice.Between(1, 3)).Select(party => party.Name));

    private string Atom() => dice.Chance(0.1) ? $"{dice.Pick(parties).Name}.RedStates" : dice.Pick("{0}", "(!{0})").Replace("{0}", $"p{dice.Between(0, Propositions - 1)}", StringComparison.Ordinal);

    private string Known(string fact) => dice.Chance(0.5) ? $"K({dice.Pick(parties).Name}, {fact})" : $"{dice.Pick("GK", "GCK", "DK")}({dice.Pick("g0", "g1")}, {fact})";

    private string Branching(int depth) => depth == 0 ? Atom() : dice.Weighted(
        (5, () => $"{dice.Pick("AX", "EX", "AF", "EF", "AG", "EG")} ({Branching(depth - 1)})"),
        (1, () => $"{dice.Pick("A", "E")} (({Branching(depth - 1)}) U ({Branching(depth - 1)}))"),
        (2, () => Known(Branching(depth - 1))),
        (0.3, () => $"O({dice.Pick(parties).Name}, {Branching(depth - 1)})"),
        (2, () => $"<{dice.Pick("g0", "g1")}> {dice.Pick("X", "F", "G")} ({Branching(depth - 1)})"),
        (0.5, () => $"<{dice.Pick("g0", "g1")}> ({Atom()} U ({Branching(depth - 1)}))"),
        (1, () => $"!({Branching(depth)})"),
        (2, () => $"({Branching(depth - 1)}) {dice.Pick("and", "or", "->")} ({Branching(depth - 1)})"));

    private string Path(int operators, Func<string> state) => operators == 0 ? (dice.Chance(0.7) ? Atom() : state()) : dice.Weighted(
        (4, () => $"{dice.Pick("X", "F", "G")} ({Path(operators - 1, state)})"),
        (2, () => $"({Path(0, state)}) U ({Path(operators - 1, state)})"),
        (2, () => $"({Path(operators / 2, state)}) {dice.Pick("and", "or", "->")} ({Path(operators - (operators / 2), state)})"));

    private sealed record Party(string Name, Slot[] Slots, string[] Actions);
}
