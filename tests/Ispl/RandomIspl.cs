using System.Text;

namespace ExplicitCheck.Tests.Ispl;

/// <summary>Writes a small ISPL file from a seed. Protocols have gaps, lines compete and values overflow, each now and then.</summary>
internal sealed class RandomIspl(int seed)
{
    private const int Propositions = 3;

    private readonly Random random = new(seed);
    private readonly List<(string Name, string[] Actions)> agents = [];
    private readonly List<Slot> slots = [];

    private enum Kind
    {
        Truth,
        Number,
        Colour,
    }

    private string AnyAgent => Pick(agents).Name;

    public static string Text(int seed) => new RandomIspl(seed).File();

    private static string[] ValuesOf(Kind kind) =>
        kind switch { Kind.Truth => ["false", "true"], Kind.Number => ["-1", "0", "1"], _ => ["red", "green", "blue"] };

    private T Pick<T>(params IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private bool OneIn(int times) => random.Next(times) == 0;

    private string Several(int fewest, int most, Func<string> item, string separator = "\n") =>
        string.Join(separator, Enumerable.Range(0, random.Next(fewest, most + 1)).Select(_ => item()));

    private string Subset(IReadOnlyList<string> names) => $"{{{string.Join(", ", names.Where(_ => OneIn(2)).DefaultIfEmpty(Pick(names)))}}}";

    private string File()
    {
        bool isSingle = OneIn(3);
        foreach (string name in (string[])["Environment", "Ann", "Bob"])
        {
            agents.Add((name, [.. Enumerable.Range(0, name == "Bob" && OneIn(10) ? 12 : random.Next(1, 4)).Select(i => $"act{i}")]));
            slots.AddRange(Enumerable.Range(0, name == "Environment" ? 2 : random.Next(1, 3)).Select(i => new Slot($"{name}.v{i}", (Kind)random.Next(3))));
        }

        var text = new StringBuilder(isSingle ? "Semantics = SA;\n" : "");
        agents.ForEach(agent => text.AppendLine(Agent(agent.Name, agent.Actions, isSingle)));
        return text + $"""
            Evaluation
            {string.Concat(Enumerable.Range(0, Propositions).Select(i => $"p{i} if {Condition(slots, 1)};\n"))}end Evaluation
            InitStates {string.Join(" and ", slots.Where((_, i) => i == 0 || !OneIn(6)).Select(Start))}; end InitStates
            Groups g0 = {Subset([.. agents.Select(agent => agent.Name)])}; g1 = {Subset([.. agents.Select(agent => agent.Name)])}; end Groups
            Fairness {(OneIn(3) ? Several(1, 2, () => $"{Branching(OneIn(4) ? 1 : 0, hasCoalitions: false)};") : "")} end Fairness
            Formulae
            {Several(6, 6, () => $"{Branching(3, hasCoalitions: true)};")}
            LTL {Linear(3, isLtl: true)};
            CTL* {Pick("A", "E")} ({Linear(3, isLtl: false)});
            end Formulae
            """;
    }

    private string Start(Slot slot) =>
        OneIn(8) ? $"({slot.Name} = {Pick(ValuesOf(slot.Kind))} or {slot.Name} = {Pick(ValuesOf(slot.Kind))})" : $"{slot.Name} = {Pick(ValuesOf(slot.Kind))}";

    private string Agent(string name, string[] actions, bool isSingle)
    {
        Slot[] own =
            [.. slots.Where(slot => slot.Name.StartsWith(name, StringComparison.Ordinal)).Select(slot => slot with { Name = slot.Name[(name.Length + 1)..] })];
        bool isEnvironment = name == "Environment", peeks = OneIn(2);
        Slot[] seen = isEnvironment ? own : [.. own, .. slots.Take(peeks ? 2 : 1)];
        string head = isEnvironment ? $"Obsvars: {Declaration(own[0])} end Obsvars" : peeks ? "Lobsvars = {v1};" : "";
        return $$"""
            Agent {{name}}
              {{head}}
              Vars: {{string.Concat(own.Skip(isEnvironment ? 1 : 0).Select(Declaration))}} end Vars
              RedStates: {{(OneIn(2) ? $"{Condition(seen, 1)};" : "")}} end RedStates
              Actions = {{{string.Join(", ", actions)}}};
              Protocol:
            {{Several(1 + (actions.Length / 4), 2 + (actions.Length / 4), () => $"{Condition(seen, 1)}: {Subset(actions)};")}}
            {{(OneIn(10) ? "" : $"Other: {Subset(actions)};")}}
              end Protocol
              Evolution:
            {{Several(1, 5, () => $"{Assignments()} if {Trigger()};")}}
              end Evolution
            end Agent
            """;

        string Assignments() =>
            string.Join(" and ", own.Where(_ => !isSingle && OneIn(2)).DefaultIfEmpty(Pick(own)).Select(slot => $"{slot.Name} = {Value(slot.Kind, seen)}"));

        string Trigger()
        {
            var actor = Pick(agents);
            string test = $"{(actor.Name == name ? "" : $"{actor.Name}.")}Action = {Pick(actor.Actions)}";
            return Pick(test, $"{test} and {Condition(seen, 1)}", $"!({test}) or {Condition(seen, 0)}", Condition(seen, 2));
        }
    }

    private string Declaration(Slot slot) =>
        $"{slot.Name}: {slot.Kind switch { Kind.Truth => "boolean", Kind.Number => "-1..1", _ => Pick("{red, green, blue}", "{blue, red, green}") }}; ";

    private string Value(Kind kind, IReadOnlyList<Slot> seen)
    {
        string[] names = [.. seen.Where(slot => slot.Kind == kind).Select(slot => slot.Name)];
        return OneIn(2) ? Pick(ValuesOf(kind)) : kind switch
        {
            Kind.Truth => Pick($"~{Pick(names)}", $"{Pick(names)} {Pick("&", "|", "^")} {Pick(names)}"),
            Kind.Number => $"{Pick(names)} {Pick("+", "-", "*", "/")} {Pick(Pick(names), "1", "2")}",
            _ => Pick(names),
        };
    }

    private string Condition(IReadOnlyList<Slot> seen, int depth)
    {
        Slot slot = Pick(seen);
        return depth > 0 && OneIn(2) ? $"{Pick("", "", "!")}({Condition(seen, depth - 1)} {Pick("and", "or")} {Condition(seen, depth - 1)})"
            : $"{slot.Name} {(slot.Kind == Kind.Number ? Pick("=", "<>", "<", "<=", ">", ">=") : Pick("=", "<>"))} {Value(slot.Kind, seen)}";
    }

    private string Atom() => OneIn(8) ? $"{AnyAgent}.{Pick("RedStates", "GreenStates")}" : $"{Pick("", "", "!")}p{random.Next(Propositions)}";

    private string Knows(string operand) => OneIn(2) ? $"K({AnyAgent}, {operand})" : $"{Pick("GK", "DK", "GCK")}(g{random.Next(2)}, {operand})";

    private string Branching(int depth, bool hasCoalitions)
    {
        string Operand() => $"({Branching(OneIn(3) ? 0 : depth - 1, hasCoalitions)})";
        return depth == 0 ? Atom() : random.Next(hasCoalitions ? 12 : 9) switch
        {
            0 => $"{Operand()} {Pick("and", "or", "->")} {Operand()}",
            1 => $"{Pick("A", "E")}({Operand()} U {Operand()})",
            2 => Knows(Operand()),
            3 => OneIn(2) ? $"O({AnyAgent}, {Operand()})" : $"!{Operand()}",
            < 9 => $"{Pick("AX", "EX", "AF", "EF", "AG", "EG")} {Operand()}",
            9 => $"<g{random.Next(2)}>({Operand()} U {Operand()})",
            _ => $"<g{random.Next(2)}>{Pick("X", "F", "G")} {Operand()}",
        };
    }

    private string Linear(int depth, bool isLtl)
    {
        string Operand() => $"({Linear(OneIn(3) ? 0 : depth - 1, isLtl)})";
        return depth == 0 ? Atom() : random.Next(6) switch
        {
            0 => $"({Operand()}) {Pick("and", "or", "->")} ({Operand()})",
            1 => $"{Operand()} U {Operand()}",
            2 => Knows(isLtl ? Operand() : $"{Pick("A", "E")} {Operand()}"),
            _ => $"{Pick("X", "F", "G")} {Operand()}",
        };
    }

    private sealed record Slot(string Name, Kind Kind);
}
