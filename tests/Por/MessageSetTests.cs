using ExplicitCheck.Models;
using ExplicitCheck.Por;
using ExplicitCheck.Tests.Agreement;

namespace ExplicitCheck.Tests.Por;

/// <summary>Protocols over a set of messages: members that are added again and again, and guards and goals that count them.</summary>
public class MessageSetTests
{
    private const int Messages = 6;

    [Fact]
    public void Random_protocols_pass_the_audit_and_agree_with_the_reference()
    {
        var findings = new Findings();
        int reduced = 0;
        foreach (int seed in Seeds.Take(80))
        {
            string text = RandomProtocol(new Dice(seed));
            Trial trial = Trial.TryRead(text) ?? throw new InvalidOperationException(text);
            Way way = Way.Check(Engine.Explicit, seed % 4 == 0 ? Reduction.Stubborn : Reduction.Auto, audit: true);
            findings.Try(seed, way.Name, text, trial, one => one.Check(way), Trial.TryRead);
            reduced += trial.Agreed.Exists(agreed => agreed.Run.States < trial.Size.States) ? 1 : 0;
        }

        findings.AssertNone();
        Assert.True(!Seeds.AreMany || reduced > 40, $"{reduced} cases were reduced");
    }

    [Theory]
    [InlineData("G !(count(i in 1..10: sent[i]) == 10 && !sent[1])", 2)]
    [InlineData("EF count(i in 1..10: sent[i]) == 10", 11)]
    [InlineData("EF 2 * count(i in 1..10: sent[i]) > 17", 60)]
    public void A_count_waits_for_as_few_senders_as_it_can(string formula, int most) => Assert.InRange(
        States($"var sent[1..10] : bool = false; agent P[i in 1..10] {{ action send {{ sent[i] = true; }} }} spec s: {formula};"), 1, most);

    [Fact]
    public void A_message_that_is_sent_again_is_no_rival()
    {
        const string Text = """
            var sent[1..8] : bool = false;
            var closed : bool = false;
            agent P[i in 1..8] { action send when !closed { sent[i] = true; } }
            agent Closer { var at : 0..1 = 0; action close when forall(i in 1..8: sent[i]) { closed = true; } }
            agent Lamp[i in 1..6] { var on : bool = false; action light { on = true; } }
            spec s: G (closed -> sent[1]);
            """;

        Assert.InRange((int)LoadedModel.Parse(Text).Check(Reduction.Stubborn).States, 1, 300);
    }

    [Fact]
    public void Any_number_of_additions_to_one_set_commute()
    {
        const string Text = """
            var sent[0..3] : bool = false;
            agent P[i in 1..300] { var at : 0..1 = 0; action send when at == 0 { sent[i % 2] = true; sent[2] = true; at = 1; } }
            spec s: F (sent[3] || P[1].at == 1);
            """;

        Assert.InRange((int)LoadedModel.Parse(Text).Check(Reduction.Ample).States, 1, 301);
    }

    [Theory]
    [InlineData("{ sent += {note(1, 2)}; }", "{ sent += {note(1, 3)}; }", true)]
    [InlineData("{ sent += {note(1, 2)}; }", "{ sent += {note(1, 2)}; }", true)]
    [InlineData("{ sent += {note(1, x)}; }", "{ sent += {note(1, y)}; }", true)]
    [InlineData("{ sent += {note(x / 3, x)}; }", "{ sent += {note(y / 3, y), note(0, 0)}; }", true)]
    [InlineData("{ sent += {note(x / 3, y)}; }", "when note(1, y) in sent && size(sent) > 3 { z = 1; }", true)]
    [InlineData("{ sent += {note(1, x)}; }", "when exists(m in sent: m.body == y) { z = 1; }", true)]
    [InlineData("{ sent += {note(1, x)}; }", "when !(note(1, 2) in sent) { z = 1; }", false)]
    [InlineData("{ sent += {note(1, x)}; }", "{ sent -= {note(1, y)}; }", false)]
    [InlineData("{ sent += {note(1, x)}; }", "{ x = 0; }", false)]
    [InlineData("{ send 1 to bag; }", "{ receive 1 from bag; }", true)]
    [InlineData("{ send x to bag; }", "{ receive from bag into m; z = m; }", true)]
    [InlineData("{ receive 1 from bag; }", "{ receive 2 from bag; }", true)]
    [InlineData("{ receive 1 from bag; }", "{ receive 1 from bag; }", false)]
    [InlineData("{ send 1 to bag; }", "{ send 2 to bag; }", false)]
    [InlineData("when length(bag) < 2 { send x to bag; }", "when length(bag) < 2 { receive 2 from bag; }", false)]
    [InlineData("{ send x to wire; }", "{ receive from wire into m; z = m; }", true)]
    public void Steps_on_sets_and_channels_are_as_independent_as_they_can_be(string first, string second, bool areIndependent)
    {
        Model model = LoadedModel.Parse($$"""
            type Note = {note(sender: 0..9, body: 0..19)};
            var sent : set of Note = {};
            var x : 0..19; var y : 0..19; var z : 0..19;
            channel bag : 0..19 capacity 4 unordered lossy;
            channel wire : 0..19 capacity 3 lossy;
            agent First { action go {{first}} }
            agent Second { action go {{second}} }
            """).Model;
        var analysis = new ModelAnalysis(model, new Budget());

        Assert.Empty(analysis.Faulting);
        Assert.Equal(areIndependent, model.Events.Where(@event => @event.Agents[0].Name == "First")
            .All(@event => analysis.Dependents(@event.Index).Members.All(rival => model.Events[rival].Agents[0].Name == "First")));
    }

    [SkippableFact]
    public void Paxos_agrees_on_a_tenth_of_its_states()
    {
        LoadedModel paxos = Cases.Sized(File.ReadAllText(Paths.Shared("cases/data/paxos.iis")), 5).WithSpecs(["agreement"]);
        RunResult run = Checker.Check(paxos, new CheckOptions { Engine = Engine.Explicit, Threads = 1 })[0].Run;

        Assert.Equal(Verdict.Holds, run.Verdict);
        Assert.InRange(run.States, 1, 701_505 / 10);
    }

    private static int States(string text)
    {
        RunResult run = LoadedModel.Parse(text).Check(Reduction.Auto);
        Assert.Equal((Verdict.Holds, Reduction.Goal), (run.Verdict, run.Reduction));
        return (int)run.States;
    }

    private static string RandomProtocol(Dice dice)
    {
        string Member() => $"sent[{dice.Between(0, Messages - 1)}]";
        string Count()
        {
            int low = dice.Between(0, 2), high = dice.Between(low + 1, Messages - 1), factor = dice.Pick(1, 1, 2, -1);
            string count = $"count(m in {low}..{high}: {dice.Pick("sent[m]", "sent[m]", "!sent[m]", "sent[m] && P0.at != m")})";
            return $"{(factor == 1 ? "" : $"{factor} * ")}{count} {dice.Pick(">", ">=", "==", "<", "!=")} {factor * dice.Between(1, high - low + 1)}";
        }

        string Test() => dice.Weighted((3, Member), (1, () => "!" + Member()), (3, Count), (2, () => $"P{dice.Between(0, 2)}.at {dice.Pick("==", "<=")} 1"));
        string Statement() => dice.Weighted(
            (8, () => $"{Member()} = true;"),
            (2, () => $"sent[at + {dice.Between(0, Messages - 3)}] = true;"),
            (2, () => $"if {Test()} {{ {Member()} = true; }}"),
            (1, () => Member() is var member ? $"{member} = {member} || {Test()};" : ""),
            (4, () => $"at = {dice.Between(0, 2)};"),
            (0.7, () => $"{Member()} = false;"),
            (0.2, () => $"if {Test()} && {Member()} {{ at = 3 + at; }}"));
        string Guard() => dice.Pick("true", "at == 0", "at <= 1", Test(), $"at <= 1 && {Test()}");
        string Action(int number) => $"  action a{number} when {Guard()} {{ {string.Join(' ', dice.Several(1, 2, Statement))} }}\n";
        string Agent(int number) => $"agent P{number} {{\n  var at : 0..2 = 0;\n{string.Concat(Enumerable.Range(0, dice.Between(2, 3)).Select(Action))}}}\n";
        string Spec() => dice.Weighted(
            (4, () => $"G !({Count()} && {Test()})"),
            (2, () => $"EF ({Count()})"),
            (2, () => $"G ({Test()} -> K(P1, {Test()}))"),
            (1, () => $"G (deadlock -> {Test()})"),
            (1, () => $"F ({Test()})"));
        return RandomCase.TextOf($"var sent[0..{Messages - 1}] : bool = false;\n{Agent(0)}{Agent(1)}{Agent(2)}", dice.Several(3, 3, Spec));
    }
}
