using ExplicitCheck.Models;

namespace ExplicitCheck.Tests.Language;

public class MeaningTests
{
    [Theory]
    [InlineData("1 + 2 * 3", "7")]
    [InlineData("10 - 3 - 2", "5")]
    [InlineData("10 - 3 + 2", "9")]
    [InlineData("24 / 4 / 2", "3")]
    [InlineData("-7 / 2", "-3")]
    [InlineData("-7 % 3", "-1")]
    [InlineData("- -2", "2")]
    [InlineData("false ? 1 : true ? 2 : 3", "2")]
    [InlineData("(false -> false -> false) ? 1 : 0", "1")]
    [InlineData("true || false && false ? 1 : 0", "1")]
    [InlineData("(false <-> false -> true) ? 1 : 0", "0")]
    [InlineData("1 < 2 == 3 < 4 ? 1 : 0", "1")]
    [InlineData("!true || true ? 1 : 0", "1")]
    [InlineData("sum(i in 1..4: i * i)", "30")]
    [InlineData("count(i in 1..3, j in i..3: true)", "6")]
    [InlineData("sum(i in 3..2: i)", "0")]
    [InlineData("forall(i in 1..0: false) && !exists(i in 1..0: true) ? 1 : 0", "1")]
    [InlineData("sum(i in 1..2: sum(i in 5..5: i))", "10")]
    [InlineData("false && 1 / 0 == 1 ? 1 : 2", "2")]
    [InlineData("4000000000 * 2 / 1000000000", "8")]
    public void Operators_have_their_precedence_and_value(string expression, string value) =>
        Assert.Equal([value], Iis.States($"var x : -99..99 = {expression};"));

    [Theory]
    [InlineData("var b : bool; var e : {on, off} = off;", "false off|true off")]
    [InlineData("var a[1..2] : 0..2; init a[1] < a[2]; init a[2] == 2;", "0 2|1 2")]
    [InlineData("var a[0..1, 0..1] : 0..1 = 0; agent P { action go { a[1, 0] = 1; } }", "0 0 0 0|0 0 1 0")]
    [InlineData("var x : Id = M; type Id = 0..M; const M = N + 1; const N = 2;", "3")]
    [InlineData("agent P { var x : 0..3 = 0; var y : 0..3 = 0; action go when x == 0 { x = 1; y = x + 1; } }", "0 0|1 2")]
    [InlineData("agent P { var x : 0..1 = 0; sync s when x != Q.y { x = Q.y; } } agent Q { var y : 0..1 = 1; sync s { y = P.x; } }", "0 1|1 0")]
    [InlineData("agent P { var x : bool = false; sync s { x = true; } } agent Q { sync s when false; }", "false")]
    [InlineData("agent P { var x : bool = false; action s { x = true; } } agent Q { action s when false; }", "false|true")]
    [InlineData("agent P { var x : 0..2 = 0; sync s[i in 1..2] { x = i; } } agent Q { sync s[2] when false; }", "0|1")]
    [InlineData("agent P[i in 1..2] { var x : 0..2 = 0; sync s when x == 0 { x = 1; } sync s when x == 0 { x = 2; } }", "0 0|1 1|1 2|2 1|2 2")]
    [InlineData("agent P { var x : 0..9 = 0; action go when x == 0 { for k in 1..3 { x = x + k; } for k in 1..0 { x = 9; } } }", "0|6")]
    [InlineData("agent P { var x : 0..9 = 0; action go { if x == 0 { x = 4; } else if x == 4 { x = 7; } else { x = 0; } } }", "0|4|7")]
    [InlineData("var x : 0..1 = 0; agent P { var x : 0..1 = 0; action go { x = 1; } }", "0 0|0 1")]
    [InlineData("agent P { var x : 0..5 = 0; var k : 0..5 = 5; action go[k in 2..2] { x = k; } }", "0 5|2 5")]
    [InlineData("var x : 0..9 = 3; def top = x; agent P { var x : 0..9 = 0; action go { x = top; } }", "3 0|3 3")]
    [InlineData("def twice(e) = e * 2; var x : 0..9 = twice(1 + 2);", "6")]
    [InlineData("def plus(e) = sum(i in 1..1: e); var x : 0..9 = sum(i in 5..5: plus(i));", "5")]
    [InlineData("var a : {p, q} = q; var b : {q, r} = q; var c : {q, p} = p; agent P { action go when b == q { c = a; } }", "q q p|q q q")]
    [InlineData("type T = {p, q}; agent P { var x : T = p; action go[v in T] { x = v; } }", "p|q")]
    [InlineData("agent P[i in 1..2] { var x : bool = false; action go when i == 1 || P[i - 1].x { x = true; } }", "false false|true false|true true")]
    [InlineData("agent P { var a[0..1] : bool = true; var i : 0..2 = 0; action go when i < 2 && a[i] { i = i + 1; } }", "true true 0|true true 1|true true 2")]
    [InlineData("agent `a+` { var `G` : bool = false; action go { `a+`.`G` = true; } } /* { */ // }", "false|true")]
    [InlineData("agent P { var send : 0..1 = 0; var final : bool = true; var channel : bool = true; action P when final { send = 1; } }",
        "0 true true|1 true true")]
    public void Models_reach_exactly_these_states(string text, string states) => Assert.Equal(states.Split('|'), Iis.States(text));

    [Theory]
    [InlineData("agent P { var x : 0..1 = 0; action go { x = x + 1; } }")]
    [InlineData("agent P { var a[0..1] : bool = true; var i : 0..2 = 0; action go when a[i] { i = i + 1; } }")]
    [InlineData("agent P { var x : 0..1 = 0; action go when 1 / x == 1; }")]
    [InlineData("agent P { var x : 1..2 = 2; action go when x * 9223372036854775807 > 0; }")]
    [InlineData("var x : bool = false; agent P[i in 1..2] { sync s { x = true; } }")]
    [InlineData("agent P[i in 1..2] { var x : bool = true; action go when x && P[i + 1].x; }")]
    [InlineData("channel c : 0..1 capacity 1; agent P { action go when head(c) == 0; }")]
    [InlineData("channel c : 0..1 capacity 1; agent P { action go { send 2 to c; } }")]
    public void A_reachable_mistake_is_a_fault_with_its_place(string text)
    {
        Model model = Iis.Read(text);
        Assert.NotNull(Assert.Throws<FaultException>(() => Iis.Reachable(model)).Position.Source);
    }

    [Fact]
    public void A_channel_keeps_its_order_and_its_capacity()
    {
        string[] states = Iis.States("""
            channel c : 1..3 capacity 2;
            agent P { var n : 1..4 = 1; action put when n <= 3 { send n to c; n = n + 1; } }
            agent Q { var last : 0..3 = 0; action get { last = head(c); receive from c; } }
            """);

        // The columns: length, two slots, n, last.
        Assert.Equal(["0 1 1 1 0", "0 1 1 2 1", "0 1 1 3 2", "0 1 1 4 3", "1 1 1 2 0", "1 2 1 3 1", "1 3 1 4 2", "2 1 2 3 0", "2 2 3 4 1"], states);
    }

    [Fact]
    public void A_receive_of_one_message_waits_for_it() => Assert.Equal(
        ["0 a false", "1 b false"],
        Iis.States(
            "channel c : {a, b} capacity 1; agent P { var got : bool = false; action put { send b to c; } action get { receive a from c; got = true; } }"));

    [Fact]
    public void A_local_state_is_what_an_agent_owns_and_observes()
    {
        Model model = Iis.Read("""
            var grid[1..2, 1..2] : bool;
            channel c : bool capacity 1;
            agent P[i in 1..3] { var x : bool; var y : bool; }
            agent Q { var own : bool; observes P[2..3].x, grid[2, *], c; action go when P[1].y; }
            """);
        Assert.Equal("Q.own P[2].x P[3].x grid[2,1] grid[2,2] c.length c.slot[0]", string.Join(' ', model.Agents[^1].LocalState));
    }

    [Theory]
    [InlineData("weak P[*]", "P[1]:3 P[2]:3")]
    [InlineData("strong P[1].go", "P[1].go:2!")]
    [InlineData("strong P[2].go[*]", "P[2].go[0]:1! P[2].go[1]:1!")]
    [InlineData("weak meet, P[2]", "meet:1 P[2]:3")]
    public void Fairness_groups_the_events_that_it_names(string declaration, string groups)
    {
        Model model = Iis.Read($"agent P[i in 1..2] {{ action go[k in 0..1]; sync meet; }} fairness {declaration};");
        Assert.Equal(groups, string.Join(' ', model.Fairness.Groups.Select(group => $"{group.Name}:{group.Events.Count}{(group.IsStrong ? "!" : "")}")));
    }

    [Fact]
    public void A_state_is_final_if_any_declaration_says_so()
    {
        Model model = Iis.Read("var x : 0..2; final x == 0; final x == 2;");
        Assert.Equal([true, false, true], Enumerable.Range(0, 3).Select(x => Interpreter.Holds(model.Final!, [x])));
    }

    [Fact]
    public void Constants_can_be_set_from_outside()
    {
        Model model =
            Iis.Read("const N = 1; const M = N + 1; const B = false; const C = p; var x : 0..9 = B ? M : 0; var y : {p, q} = C;", "N=4", "B=true", "C=q");
        Assert.Equal([5L, 1L], model.Variables.Select(variable => variable.Initial!.Value));
    }
}
