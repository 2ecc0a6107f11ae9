namespace ExplicitCheck.Tests.Logic;

/// <summary>
/// Two players who see part of the state, an opponent, and a bystander whose steps a reduction can put in order. Guards read what a
/// player cannot see, and shared labels let picks block each other.
/// </summary>
internal sealed class RandomGame(int seed)
{
    private readonly Random random = new(seed);

    public string Interleaved() => $$"""
        var x : 0..2 = 0;
        var y : bool{{Pick("", " = false")}};
        agent P { var p : bool = false; {{Pick("", "observes y;", "observes x;")}} {{Actions("p")}} }
        agent Q { var q : bool = false; {{Pick("", "", "observes y;")}} {{Actions("q")}} }
        agent O { var o : bool = false; {{Actions("o")}} }
        agent B { var b : 0..2 = 0; action walk when b < 2 { b = b + 1; } {{Pick("", "", "action rest when b == 2 { b = 1; }", "sync s0 when b == 2;")}} }
        {{string.Concat(Enumerable.Range(0, 6).Select(i => $"spec s{i}: {Spec(hasLinearGoals: i > 3)};\n"))}}
        """;

    /// <summary>The players move in turn through a maze, in which many places look alike. Most of these games need the search.</summary>
    public string Maze()
    {
        const int Places = 12;
        string Table(int values, int from = 0) => from == Places - 1
            ? $"{random.Next(values)}"
            : $"at == {from} ? {random.Next(values)} : {Table(values, from + 1)}";
        string views = Table(3);
        string Move(string guard) => $"when {guard} {{ at = {Table(Places)}; view = {views}; }}";
        string Set(int size) => $"({string.Join(" || ", Enumerable.Range(0, size).Select(_ => $"at == {random.Next(1, Places)}"))})";
        return $$"""
            var at : 0..{{Places - 1}} = 0;
            var view : 0..2 = 0;
            agent P { observes view; action a {{Move("at % 3 == 0")}} action b {{Move("at % 3 == 0")}} action c {{Move("at % 6 == 0")}} }
            agent Q { observes view; action a {{Move("at % 3 != 0")}} action b {{Move("at % 3 == 1 || at < 6")}} }
            agent O { action push {{Move(Set(2))}} }
            spec reach: <<P, Q>> F {{Set(2)}};
            spec avoid: <<P, Q>> G !{{Set(4)}};
            spec recur: <<P, Q>> G F {{Set(3)}};
            spec alone: <<P>> (!{{Set(2)}} U {{Set(5)}});
            spec nested: AG ({{Set(3)}} -> <<P, Q>> F {{Set(3)}});
            """;
    }

    public string Synchronous() => $$"""
        Agent Environment Obsvars: x : 0..2; end Obsvars Vars: y : boolean; end Vars Actions = {l, r};
          Protocol: y = true : {{{Pick("l", "l, r")}}}; Other : {{{Pick("r", "l, r")}}}; end Protocol
          Evolution: {{string.Concat(Enumerable.Range(0, 4).Select(_ => $"{Pick("x = 0", "x = 1", "x = 2", "x = x + 1", "y = true", "y = false")} if {JointAction()} and {Pick("y = true", "y = false", "x < 2", "x > 0")};"))}} end Evolution
        end Agent
        {{Player("P")}}
        {{Player("Q")}}
        Evaluation a if Environment.x = {{random.Next(3)}}; b if Environment.y = true; c if P.v = Q.v; d if Environment.x < 2; end Evaluation
        InitStates Environment.x = 0 and P.v = false and Q.v = false; end InitStates
        Groups g = {P}; h = {P, Q}; end Groups
        Formulae {{string.Concat(Enumerable.Range(0, 5).Select(_ => $"{Pick("", "", "AG ", "EF ")}<{Pick("g", "h")}>{Pick("X", "F", "F", "G", "G")} {Pick("", "!")}{Pick("a", "b", "c", "d", "K(P, b)")};"))}} end Formulae
        """;

    private string Player(string name) => $$"""
        Agent {{name}} Vars: v : boolean; end Vars Actions = {l, r};
          Protocol: v = true : {{{Pick("l", "r")}}}; Other : {l, r}; end Protocol
          Evolution: v = true if Action = l and Environment.Action = {{Pick("l", "r")}}; v = false if v = true and Action = r; end Evolution
        end Agent
        """;

    private string JointAction() => $"{Pick("", "P.", "P.", "Q.")}Action = {Pick("l", "r")}";

    private string Pick(params string[] items) => items[random.Next(items.Length)];

    private string Test() => Pick("y", "!y", $"x == {random.Next(3)}", $"x != {random.Next(3)}", "P.p", "!Q.q", "!O.o");

    private string Actions(string own) => string.Join(' ', Enumerable.Range(0, own == "o" ? random.Next(3) : random.Next(2, 4)).Select(i => random.Next(4) == 0
        ? $"sync s{random.Next(2)} when {Pick(own, "!" + own, "true")} {{ {own} = !{own}; }}"
        : $"action a{i} when {Pick(Test(), "!" + own, $"!{own} && {Test()}")} {{ {Pick("", $"{own} = true;")} {Pick($"x = {random.Next(3)};", "x = (x + 1) % 3;", "y = !y;")} }}"));

    private string Fact() => Pick(Test(), Test(), $"({Test()} && {Test()})", $"({Test()} || {Test()})", $"K({Pick("P", "O")}, {Test()})");

    private string Ability(Func<string> fact, bool hasLinearGoals) => $"(<<{Pick("P", "P", "Q", "P, Q", "P, Q")}>> " + (hasLinearGoals
        ? Pick($"G F {fact()}", $"F G {fact()}", $"G ({fact()} -> F {fact()})", $"(F {fact()} && G {fact()})", $"(G F {fact()} -> G F {fact()})")
        : Pick($"F {fact()}", $"F {fact()}", $"G {fact()}", $"G {fact()}", $"({fact()} U {fact()})", $"({fact()} W {fact()})", $"X {fact()}")) + ")";

    private string Spec(bool hasLinearGoals)
    {
        string ability = Ability(Fact, hasLinearGoals);
        return random.Next(10) switch
        {
            0 => $"{Pick("AG", "EF", "AF")} {ability}",
            1 => $"EF K(O, {ability})",
            2 => Ability(() => ability, hasLinearGoals: false),
            3 => $"!{ability} {Pick("&&", "||")} {Ability(Fact, hasLinearGoals)}",
            _ => ability,
        };
    }
}
