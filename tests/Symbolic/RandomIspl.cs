using ExplicitCheck.Tests.Agreement;

namespace ExplicitCheck.Tests.Symbolic;

/// <summary>Writes a seeded synchronous model, with competing evolution lines, overflows, deadlocks and fairness.</summary>
internal sealed class RandomIspl(int seed)
{
    private readonly Dice dice = new(seed);
    private readonly string[] players = seed % 3 == 0 ? ["P", "Q", "S"] : ["P", "Q"];
    private readonly bool isSingleAssignment = seed % 2 == 0;

    public string Write()
    {
        string[] agents = ["Environment", .. players];
        string[] atoms = [.. agents.SelectMany(agent => new[] { $"{agent}.b = true", $"{agent}.n {dice.Pick("=", "<", ">")} 1" })];
        return $$"""
            Semantics = {{(isSingleAssignment ? "SingleAssignment" : "MultiAssignment")}};
            {{string.Concat(agents.Select(agent => Agent(agent, agents)))}}
            Evaluation {{string.Concat(Enumerable.Range(0, 4).Select(i => $"p{i} if {dice.Pick(atoms)}; "))}} end Evaluation
            InitStates {{string.Join(" and ", agents.Select(agent => $"{agent}.n = 0" + (dice.Chance(0.6) ? $" and {agent}.b = false" : "")))}}; end InitStates
            Groups one = {P}; two = {P, Q}; end Groups
            Fairness {{(dice.Chance(0.3) ? string.Concat(dice.Several(1, 2, () => $"{Atom()}; ")) : "")}} end Fairness
            Formulae {{string.Concat(dice.Several(5, 5, () => $"{Branching(3)}; "))}} LTL {{Linear(3)}}; CTL* E({{Linear(2)}}); end Formulae
            """;
    }

    private string Agent(string name, string[] agents)
    {
        bool isEnvironment = name == "Environment";
        return $$"""
            Agent {{name}}
              {{(isEnvironment ? "Obsvars: b: boolean; end Obsvars Vars: n: 0..2; end Vars" : "Vars: b: boolean; n: 0..2; end Vars")}}
              Actions = {go, stay, turn};
              Protocol: {{Test()}}: {{Actions()}}; {{Test()}}: {{Actions()}}; {{(dice.Chance(0.85) ? $"Other: {Actions()};" : "")}} end Protocol
              Evolution: {{string.Concat(dice.Several(2, 4, Line))}} end Evolution
            end Agent

            """;

        string Actions() => $"{{{string.Join(", ", dice.Shuffled(["go", "stay", "turn"]).Take(dice.Between(1, 2)))}}}";

        string Test() => dice.Pick("b = true", "b = false", "n = 0", "n < 2", "n > 0", isEnvironment ? "n = 2" : "Environment.b = true");

        string Line()
        {
            string other = dice.Pick(agents), action = $"{(other == name ? "" : other + ".")}Action = {dice.Pick("go", "stay", "turn")}";
            string flag = dice.Pick("b = true", "b = false"), number = dice.Pick("n = n + 1", "n = 0", "n = 1", "n = 2 - n");
            return $"{dice.Pick(flag, number, isSingleAssignment ? number : $"{flag} and {number}")} if {action} {dice.Pick("and", "and", "or")} {Test()}; ";
        }
    }

    private string Atom() => $"{dice.Pick("", "!")}p{dice.Between(0, 3)}";

    private string Branching(int depth) => depth == 0 ? Atom() : dice.Weighted(
        (5, () => $"{dice.Pick("AG", "AF", "AX", "EG", "EF", "EX", "<one>X", "<two>F", "<one>G")} ({Branching(depth - 1)})"),
        (1, () => $"{dice.Pick("A", "E")} (({Branching(depth - 1)}) U ({Branching(depth - 1)}))"),
        (3, () => $"({Branching(depth - 1)}) {dice.Pick("and", "or", "->")} ({Branching(depth - 1)})"),
        (3, () => $"{dice.Pick("K(P", "K(Q", "GK(two", "DK(two", "GCK(two")}, {Branching(depth - 1)})"));

    private string Linear(int depth) => depth == 0 ? Atom() : dice.Weighted(
        (3, () => $"{dice.Pick("G", "F", "X")} ({Linear(depth - 1)})"),
        (2, () => $"(({Linear(depth - 1)}) {dice.Pick("U", "and", "or")} ({Linear(depth - 1)}))"));
}
