using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Language;

namespace ExplicitCheck.Tests.Explicit;

/// <summary>Compiled code against the interpreter, in any state of the variables' types, reachable or not.</summary>
public class CompilerTests
{
    [Theory]
    [InlineData("tgc", "N=400")]
    [InlineData("filter_lock", "N=20")]
    [InlineData("leader_ring", "N=24")]
    [InlineData("dining_cryptographers", "N=12")]
    [InlineData("tic_tac_toe", "N=4")]
    public void Models_too_large_for_one_method_step_as_on_the_interpreter(string example, string size) =>
        Assert.True(Compare(Iis.Example($"{example}.iis", size), seed: 1, states: 40) > 0);

    [Theory]
    [InlineData("action a when count(i in 1..1000: c[i]) > 490 { n = sum(i in 1..1000: c[i] ? 1 : 0); }")]
    [InlineData("action a when exists(i in 1..999: c[i] && c[i + 1] && n == i) || forall(i in 1..1000: c[i] || n != i) { n = 0; }")]
    [InlineData("action a { for i in 2..1000 { if c[i - 1] { c[i] = !c[i]; n = i; } } }")]
    public void One_huge_event_steps_as_on_the_interpreter(string action) =>
        Assert.True(Compare(Iis.Read($"agent P {{ var c[1..1000] : bool = false; var n : 0..1000 = 0; {action} }}"), seed: 1, states: 10) > 0);

    [Theory]
    [InlineData("action a { for i in 1..900 { if c[i % 20] != c[i % 7] { c[i % 19] = !c[i % 11]; n = (n + i) % 8; } } }")]
    [InlineData("action a[j in 0..9] when count(i in 0..19: c[i]) > 8 && c[j] { c[j] = false; } action b when n > 3;")]
    [InlineData("action a[j in 0..9] when 8 / (n - 3) > 0 && count(i in 0..19: c[i]) > 10 { c[j] = true; }")]
    [InlineData("action a[j in 0..9] when n == j % 3 && count(i in 0..19: c[i]) > 8 / (n - 3) { c[j] = true; }")]
    public void Shared_conjuncts_and_long_blocks_on_one_word_step_as_on_the_interpreter(string actions) =>
        Assert.True(Compare(Iis.Read($"agent P {{ var c[0..19] : bool = false; var n : 0..7 = 0; {actions} }}"), seed: 1, states: 60) > 0);

    [Theory]
    [InlineData("flag[i] = true; enters = !flag[next];")]
    [InlineData("flag[i] = true; if flag[next] { enters = true; }")]
    [InlineData("flag[i] = !flag[i]; seen[flag[next] ? 1 : 0] = true;")]
    [InlineData("if enters { flag[i] = true; } flag[i] = flag[next];")]
    public void A_participant_sees_its_own_writes_to_an_array_and_not_those_of_the_others(string body)
    {
        foreach (string padding in (string[])["", "var pad[1..3] : 0..1000000000 = 0;"])
        {
            string members = $"var next : 1..3; var enters : bool; var seen[0..1] : bool; {padding} sync round {{ {body} }}";

            Assert.Equal(60, Compare(Iis.Read($"var flag[1..3] : bool; agent P[i in 1..3] {{ {members} }}"), seed: 1, states: 60));
        }
    }

    [Theory]
    [InlineData("x * y")]
    [InlineData("x / y")]
    [InlineData("x % y")]
    [InlineData("x * 4 - y * 4")]
    [InlineData("x * 4 + y * 4 + x")]
    [InlineData("(-9223372036854775807 - 1) / y")]
    [InlineData("(-9223372036854775807 - 1) % y")]
    public void Arithmetic_is_exact_or_a_fault_at_the_ends_of_64_bits(string value)
    {
        const string Type = "-2305843009213693952..2305843009213693951";
        Model model = Iis.Read($"agent P {{ var x : {Type} = 0; var y : {Type} = 0; action a {{ x = {value}; }} action b when {value} > 0; }}");
        var compiled = new CompiledModel(model);
        long[] edges = [-(1L << 61), -3037000500, -2, -1, 0, 1, 2, 3037000500, (1L << 61) - 1];

        Assert.All(edges.SelectMany(x => edges.Select(y => new[] { x, y })), state => Assert.Equal(Interpreted(model, state), Generated(compiled, state)));
    }

    [Fact]
    public void Writing_and_first_running_the_code_of_many_events_obey_the_budget()
    {
        Model model = Iis.Read("agent P { var x : 0..1 = 0; action a[i in 1..12000] when x == i % 2 { x = 1 - x; } }");
        using var cancellation = new CancellationTokenSource();
        var budget = new Budget(cancellation: cancellation.Token);
        var written = new Successors(new CompiledModel(model, budget: budget));
        cancellation.Cancel();

        Assert.Throws<LimitException>(() => written.Generate([0]));
        Assert.Throws<LimitException>(() => new Successors(new CompiledModel(model, budget: budget)));
    }

    [Fact]
    public void The_time_that_reading_took_counts_against_the_limit()
    {
        var options = new CheckOptions { Engine = Engine.Explicit, Timeout = TimeSpan.FromHours(1) };
        LoadedModel model = LoadedModel.Parse("agent P { var x : 0..1 = 0; action a[i in 1..2000] when x == i % 2 { x = 1 - x; } }");

        Assert.True(Checker.Explore(model, options).IsComplete);
        Assert.False(Checker.Explore(model, options with { Spent = TimeSpan.FromHours(1) }).IsComplete);
    }

    [Fact]
    public void A_search_that_gave_up_compiling_does_not_spoil_the_model_for_another()
    {
        var compiled = new CompiledModel(Iis.Read("agent P { var x : 0..1 = 0; action a[i in 1..2000] when x == i % 2 { x = 1 - x; } }"));

        Assert.Throws<LimitException>(() => compiled.Code(recordsEvents: true, new Budget(cancellation: new CancellationToken(canceled: true))));
        Assert.Equal(1000, Generated(compiled, [0]).Length);
    }

    /// <summary>Gives the number of steps that were compared.</summary>
    internal static int Compare(Model model, int seed, int states)
    {
        var dice = new Dice(seed);
        var compiled = new CompiledModel(model, budget: new Budget());
        Expression[] conditions = [.. model.Specs.SelectMany(spec => spec.Formula.Conditions())];
        CompiledConditions code = compiled.Compile(conditions);
        int steps = 0;
        for (int i = 0; i < states; i++)
        {
            long[] state = RawModel.State(dice, model.Variables.Select(variable => variable.Domain));
            ulong[] packed = compiled.Layout.Pack(state), bits = new ulong[code.Words];
            string[] expected = Interpreted(model, state);
            steps += expected.Count(step => !step.StartsWith("fault", StringComparison.Ordinal));

            Assert.Equal(state, compiled.Layout.Unpack(packed));
            Assert.Equal(expected, Generated(compiled, state));
            Assert.Equal(
                OrFault(() => conditions.Select(condition => $"{Interpreter.Holds(condition, state)}")),
                OrFault(() =>
                {
                    code.Evaluate(packed, bits);
                    return conditions.Select((_, bit) => $"{((bits[bit >> 6] >> bit) & 1) != 0}");
                }));
        }

        return steps;
    }

    private static string[] Interpreted(Model model, long[] state) =>
        OrFault(() => Interpreter.Successors(model, state).Select(next => $"{next.Step.Event.Index}: {string.Join(' ', next.Target)}").Order());

    private static string[] Generated(CompiledModel compiled, long[] state) => OrFault(() =>
    {
        var successors = new Successors(compiled);
        successors.Generate(compiled.Layout.Pack(state));
        return Enumerable.Range(0, successors.Count)
            .Select(i => $"{successors.EventAt(i)}: {string.Join(' ', compiled.Layout.Unpack(successors[i]))}").Order();
    });

    private static string[] OrFault(Func<IEnumerable<string>> work)
    {
        try
        {
            return [.. work()];
        }
        catch (FaultException fault)
        {
            return [$"fault: {fault.Message}"];
        }
    }
}
