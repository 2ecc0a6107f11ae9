using ExplicitCheck.Models;

namespace ExplicitCheck.Tests.Language;

public class DataTests
{
    private const string Types = "type Id = 1..3; type Fruit = {apple, pear, plum}; type Vote = {none, vote(by: Id, fruit: Fruit)}; "
        + "type Note = {none, note(last: Vote, to: set of Id), tally(fruit: 0..5)}; const PRICE[Fruit] = [2, 3, 5]; ";

    private const string State = Types + "var i : 0..4 = 2; var j : 0..9 = 4; var f : Fruit = pear; var v : Vote = vote(3, plum); var w : Vote = none; "
        + "var n : Note = note(vote(2, pear), {1, 3}); var s : set of Id = {1, 2}; var t : set of Id = {2, 3}; var box[k in Id] : set of Id = {k}; "
        + "var all : set of set of Id = {{}, {1, 2}}; var votes : set of Vote = {}; ";

    [Theory]
    [InlineData("n.last.by + v.by", "5")]
    [InlineData("n.to + {i}", "{1, 2, 3}")]
    [InlineData("vote(i, f) == n.last ? note(w, s - t) : none", "note(none, {1})")]
    [InlineData("{i, j - 2, j} - {7}", "{2, 4}")]
    [InlineData("size({i, j - 2, 2, j})", "2")]
    [InlineData("{x in Id: x in s * t || x == 3}", "{2, 3}")]
    [InlineData("box[i] + box[3]", "{2, 3}")]
    [InlineData("all + {t, {j}}", "{{}, {1, 2}, {2, 3}, {4}}")]
    [InlineData("count(q in set of Id: q in all || s <= q)", "3")]
    [InlineData("(j in s ? 1 : 0) + (s in all ? 2 : 0) + ({7} in all ? 4 : 0) + (s == {2, 1} ? 8 : 0)", "10")]
    [InlineData("PRICE[f] * PRICE[v.fruit]", "15")]
    [InlineData("min(x in t: x * j) + max(i, j) + max(x in Fruit: PRICE[x])", "17")]
    [InlineData("sum(x in (i > j ? s : t): x)", "5")]
    [InlineData("w is vote && w.by == 1 ? 1 : 0", "0")]
    [InlineData("w.by", "fault: this value of Vote has no field 'by'")]
    [InlineData("vote(j, f).by + size({vote(j, f), v, vote(4, pear)})", "6")]
    [InlineData("(i > 0 ? vote(j, f) : v) == vote(4, pear) && v != vote(j, f) && !(vote(j, f) in votes) ? 1 : 0", "1")]
    [InlineData("({vote(j, f), v} + votes) * {v, note(vote(j, f), {j}).last}", "{vote(3, plum), vote(4, pear)}")]
    [InlineData("min(x in s * {3}: x)", "fault: the domain of this 'min' is empty")]
    [InlineData("1 in {x in Id: 6 / (x - i) > 0} ? 1 : 0", "fault: division by zero")]
    [InlineData("size(box[j] * {})", "fault: the index 4 is outside the range 1..3 of box")]
    [InlineData("sum(x in box[j] - {1, 2, 3}: 1)", "fault: the index 4 is outside the range 1..3 of box")]
    public void An_expression_has_its_value(string text, string expected)
    {
        ModelFile file = Iis.File(State);
        long[] state = InitialStates.Of(file.Model).First();
        ValueParts value = file.ReadValue(text)!;

        Assert.Equal(expected, OrFault(() => value.Format(part => Interpreter.Evaluate(part, state))));
    }

    [Theory]
    [InlineData("s += {i + 1}; t -= {j, i};", "s = {1, 2, 3}, t = {3}")]
    [InlineData("s = {x in Id: x % 3 + 1 in s};", "s = {1, 3}")]
    [InlineData("s = s - {1, j} + {size(s) + 1};", "s = {2, 3}")]
    [InlineData("s = s + {j} - {4, 1};", "s = {2}")]
    [InlineData("let old = s; s = t; t = old;", "s = {2, 3}, t = {1, 2}")]
    [InlineData("let k = i; i = 3; box[k] += {i}; j -= k;", "i = 3, j = 2, box[2] = {2, 3}")]
    [InlineData("votes += {vote(i, f), w};", "votes = {none, vote(2, pear)}")]
    [InlineData("n.last.fruit = apple; n.to -= {1};", "n = note(vote(2, apple), {3})")]
    [InlineData("for x in s { s += {x + 1}; j += x; }", "j = 7, s = {1, 2, 3}")]
    [InlineData("all -= {s, {7}};", "all = {{}}")]
    [InlineData("s -= {1}; choose x in s + t: x != j; i = x;", "i = 3, s = {2} | s = {2}")]
    [InlineData("if j > 4 { choose x in Id; i = x; } else { i = 0; }", "i = 0")]
    [InlineData("for x in s { choose y in 0..1; j += x * y; }", " | j = 5 | j = 6 | j = 7")]
    [InlineData("choose x in s * {3}; assert false;", "no step")]
    [InlineData("swap(i, j); swap(v.by, n.last.by);", "i = 4, j = 2, v = vote(2, plum), n = note(vote(3, pear), {1, 3})")]
    [InlineData("j += 7; choose x in s * {3};", "fault: the value 11 is outside the range 0..9 of j")]
    [InlineData("let unused = w.by;", "fault: this value of Vote has no field 'by'")]
    [InlineData("let far = vote(j, f); votes += {v}; votes -= {far}; w = far == v ? far : v;", "w = vote(3, plum), votes = {vote(3, plum)}")]
    [InlineData("votes = {vote(j, f), vote(i, f)} - {vote(4, pear)};", "votes = {vote(2, pear)}")]
    [InlineData("votes = votes + {vote(j, f)};", "fault: the value 4 is outside the range 1..3 of the field 'by' of vote")]
    [InlineData("v = vote(j, f);", "fault: the value 4 is outside the range 1..3 of the field 'by' of vote")]
    [InlineData("s += {j};", "fault: the member 4 is outside the range 1..3 of this set")]
    [InlineData("j = 1; assert i < j;", "fault: the assertion 'i < j' fails")]
    public void Statements_have_their_effects(string body, string expected) =>
        Assert.Equal(expected, Steps($"{State} block swap(a, b) {{ let kept = a; a = b; b = kept; }} agent P {{ action go {{ {body} }} }}"));

    [Theory]
    [InlineData("agent P { sync go { s += {3}; } } agent Q { sync go { s -= {1}; } }", "fault: P and Q both write s in one step")]
    [InlineData("agent P { sync go { box[1] += {3}; } } agent Q { sync go { box[i] = {}; } }", "box[1] = {1, 3}, box[2] = {}")]
    [InlineData("agent P { sync go { choose x in box[j]; } } agent Q { sync go when i == 0; }", "no step")]
    [InlineData("agent P { sync go[x in {k in Id: k != 2}]; } agent Q { sync go[x in Id] { j = x; } }", "j = 1 | j = 3")]
    [InlineData("agent P { sync go[x in {k in Id: k > 2}, y in {w0 in Vote: w0 is none}]; } agent Q { sync go[x in Id, none] { j = x; } }", "j = 3")]
    [InlineData("agent Q { sync go[x in Id] when i == 0; } agent P { sync go[x in box[j]]; }", "no step")]
    [InlineData("agent P[x in Fruit] { def near(k) = PRICE[x] + k; } agent Q { action go { j = P[pear].near(i); } }", "j = 5")]
    [InlineData("agent P { action go when n is tally && n.fruit > 2 || v.fruit == plum { j = 0; } }", "j = 0")]
    [InlineData("def min(a, b) = 9; const size = 1; var let : 0..1 = 0; agent P { action go { let += size; j = min(1, 2); } }", "j = 9, let = 1")]
    public void Agents_take_their_steps(string agents, string expected) => Assert.Equal(expected, Steps(State + agents));

    [Theory]
    [InlineData("", 7)]
    [InlineData("unordered", 6)]
    public void An_unordered_channel_forgets_the_order(string kind, int states) =>
        Assert.Equal(states, Iis.States($"channel c : bool capacity 2 {kind}; agent P {{ action put[b in bool] {{ send b to c; }} }}").Length);

    [Theory]
    [InlineData("", 4)]
    [InlineData("lossy", 5)]
    [InlineData("lossy unordered", 5)]
    public void A_message_is_received_into_a_name_unless_it_is_lost(string kind, int states) => Assert.Equal(states, Iis.States($$"""
        channel c : 1..2 capacity 1 {{kind}}; channel d : 1..2 capacity 1;
        var phase : 0..2 = 0;
        agent P {
          action put[k in 1..2] when phase == 0 { send k to c; phase = 1; }
          action pass { phase = 2; receive from c into m: m > phase; send m to d; }
        }
        """).Length);

    [Fact]
    public void Adding_a_member_writes_its_cell_alone_and_a_test_reads_no_other()
    {
        Event step = Assert.Single(Iis.Read(State + "agent P { action go when none in votes { votes = votes + {vote(1, f)}; } }").Events);

        Assert.Equal(["none in votes"], step.Guard.SelectMany(Expressions.Reads).Select(cell => cell.Name));
        Assert.Equal(["f"], step.Clauses[0].Body.Evaluates().SelectMany(Expressions.Reads).Distinct().Select(cell => cell.Name));
        Assert.Equal(["apple", "pear", "plum"], step.Clauses[0].Body.Writes().Select(cell => cell.Name["vote(1, ".Length..^") in votes".Length]));
    }

    [Theory]
    [InlineData("type T = {a(x: 0..999, y: 0..999)}; var s : ^set of T;", "the type T has 1,000,000 values, too many to make sets of")]
    [InlineData("type T = 1..40; agent P { action a[q in ^set of T]; }", "the type set of T has 1,099,511,627,776 values, too many to unroll")]
    [InlineData("type T = {a(x: ^set of 1..99)};", "the type set of 1..99 has 2^99 values")]
    [InlineData("type ^T = {leaf, node(next: T)};", "defined in terms of itself")]
    [InlineData("type T = {a(x: bool, ^x: bool)};", "already has a field 'x'")]
    [InlineData("type T = {a(size: bool)}; var v : T; init v.^sise;", "did you mean 'size'?")]
    [InlineData("type T = {a(x: bool)}; var v : T = ^a;", "a(x)")]
    [InlineData("type T = {a, b}; var s : set of T; init s == {^1};", "expected a value of {a, b}")]
    [InlineData("var s : set of 1..2; init ^!1 in s;", "write !(x in s)")]
    [InlineData("type T = {x^: bool};", "fields belong to a literal")]
    [InlineData("agent P { var n : 0..3; action a { n += ^{1}; } }", "expected an integer, but this is a set")]
    [InlineData("const P[1..3] = ^[1, 2];", "expected 3 entries")]
    [InlineData("const N = 1; symmetry ^N;", "'N' is not a type")]
    [InlineData("var s : set of bool; agent P[b in ^s] { }", "a constant is needed here")]
    [InlineData("channel c : bool capacity 1 unordered; init ^head(c);", "has no head")]
    [InlineData("block b() { ^b(); }", "is recursive")]
    [InlineData("agent P { action a { let x = 1; let ^x = 2; } }", "already declared")]
    [InlineData("agent P { action a { let x = 1; ^x = 2; } }", "a bound name")]
    public void A_mistake_is_reported_at_its_place(string marked, string message) => Iis.AssertError(marked, message);

    [Fact]
    public void Structured_constants_can_be_set_from_outside()
    {
        string text = Types + "const FIRST = none; const BAD = {1}; var v : Vote = FIRST; var s : set of Id = BAD; var p : 0..9 = PRICE[pear];";
        Model model = Iis.Read(text, "FIRST=vote(2, plum)", "BAD={2, 3}", "PRICE=[7, 8, 9]");

        Assert.Equal([("v", "vote(2, plum)"), ("s", "{2, 3}"), ("p", "8")], ValueText.Of(model.Variables, InitialStates.Of(model).First()));
    }

    [Fact]
    public void Every_value_is_read_back_from_its_text()
    {
        Domain type = Iis.Read(Types + "var n : Note;").Variables[0].Domain;

        Assert.Equal(1 + (10 * 8) + 6, type.Size);
        Assert.All(Enumerable.Range(0, (int)type.Size), value => Assert.Equal(value, ValueText.Parse(type, type.Format(value))));
        Assert.Null(ValueText.Parse(type, "tally(6)"));
    }

    /// <summary>What each step from the first state changes.</summary>
    private static string Steps(string text)
    {
        Model model = Iis.Read(text);
        long[] start = [.. InitialStates.Of(model).First()];
        return OrFault(() => string.Join(" | ", Interpreter.Successors(model, start)
            .Select(step => ValueText.Of(model.Variables, step.Target).Except(ValueText.Of(model.Variables, start)))
            .Select(changes => string.Join(", ", changes.Select(change => $"{change.Name} = {change.Value}")))
            .Order(StringComparer.Ordinal).DefaultIfEmpty("no step")));
    }

    private static string OrFault(Func<string> result)
    {
        try
        {
            return result();
        }
        catch (FaultException fault)
        {
            return $"fault: {fault.Message}";
        }
    }
}
