using System.Diagnostics;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Por;
using ExplicitCheck.Symbolic;
using ExplicitCheck.Tests.Language;
using ValueWindows = ExplicitCheck.Symbolic.Windows;

namespace ExplicitCheck.Tests.Explicit;

/// <summary>A run must notice when an engine and the interpreter read a model differently.</summary>
public class SpotCheckTests
{
    private const string Pair = """
        var x[1..2] : 0..3 = 0; var mark : bool = false; channel unused : bool capacity 1;
        agent P[i in 1..2] { action up when x[i] < 3 { x[i] = x[i] + 1; } }
        symmetry swap[i in 1..2]: x[i] -> x[3 - i];
        """;

    [Theory]
    [InlineData("G x[1] + x[2] < 7", Engine.Explicit, Reduction.None)]
    [InlineData("G x[1] + x[2] < 7", Engine.Explicit, Reduction.Auto)]
    [InlineData("F x[1] == 3", Engine.Explicit, Reduction.None)]
    [InlineData("F x[1] == 3", Engine.Explicit, Reduction.Ample)]
    [InlineData("F x[1] == 3", Engine.Explicit, Reduction.Stubborn)]
    [InlineData("AG EF x[1] == 3", Engine.Explicit, Reduction.None)]
    [InlineData("mu(Z: x[1] == 3 || EX Z)", Engine.Explicit, Reduction.None)]
    [InlineData("G x[1] + x[2] < 7", Engine.Bdd, Reduction.None)]
    [InlineData("F x[1] == 3", Engine.Bdd, Reduction.Ample)]
    [InlineData("G x[1] + x[2] < 7", Engine.Auto, Reduction.Auto)]
    public void A_check_that_would_hold_ends_as_an_internal_error(string formula, Engine engine, Reduction reduction) =>
        AssertCaught(() => Checker.Check(TwoFaced($"{Pair} spec s: {formula};"), new CheckOptions { Engine = engine, Reduction = reduction }));

    [Theory]
    [InlineData(Engine.Explicit, false)]
    [InlineData(Engine.Explicit, true)]
    [InlineData(Engine.Bdd, false)]
    public void So_does_an_exploration(Engine engine, bool symmetry) =>
        AssertCaught(() => Checker.Explore(TwoFaced(Pair), new CheckOptions { Engine = engine, Symmetry = symmetry }));

    [Fact]
    public void A_difference_that_starts_deep_in_the_search_is_found()
    {
        LoadedModel model = TwoFaced(
            "var n : 0..400000 = 0; var mark : bool = false; channel unused : bool capacity 1; agent P { action up when n < 400000 { n = n + 1; } }",
            from: 300_000);

        AssertCaught(() => Checker.Explore(model, new CheckOptions { Engine = Engine.Explicit }));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_condition_is_compared_whether_it_was_compiled_before_the_search_or_after(bool isBefore)
    {
        var compiled = new CompiledModel(Iis.Read(Pair));
        using var search = new ReachabilitySearch(compiled, new Budget(), threads: 1, keepsRuns: false);
        Expression[] conditions = [Expressions.Is(compiled.Model.Variables[0], 0)];
        var code = new CompiledConditions(new CodeUnit(compiled.Layout, null), conditions);
        conditions[0] = Expressions.Is(compiled.Model.Variables[1], 0);
        Action[] work = [() => compiled.SpotCheck.Watch(code), search.Finish];

        work[isBefore ? 0 : 1]();

        AssertCaught(work[isBefore ? 1 : 0]);
    }

    [Fact]
    public void The_sample_thins_out_and_is_the_same_on_every_run()
    {
        static int Sampled(int size)
        {
            var compiled = new CompiledModel(Iis.Read($"agent P[i in 1..3] {{ var n : 1..{size} = 1; action up when n < {size} {{ n = n + 1; }} }}"));
            using var search = new ReachabilitySearch(compiled, new Budget(), threads: 1, keepsRuns: false);
            search.Finish();
            return compiled.SpotCheck.States;
        }

        Assert.InRange(Sampled(10), 10, 25);
        Assert.InRange(Sampled(100), 20, 60);
        Assert.Equal(Sampled(60), Sampled(60));
    }

    [Fact]
    public void A_new_kind_of_statement_or_expression_is_skipped_nowhere()
    {
        Model model = Iis.Read(Pair);
        Clause[] strangers = [new(null, [], [new StrangeStatement()]), new(null, [], [new Assign(new Read(model.Variables[0]), new StrangeExpression())])];
        Assert.All(strangers, clause =>
        {
            var (@event, budget, windows) = (new Event(0, "e", [clause]), new Budget(), ValueWindows.Whole(model));
            using var symbolic = new SymbolicModel(model, VariableOrder.Of(model, windows, budget), new BddManager(budget), urgent: []);
            var expressions = new ExpressionEncoder(symbolic.Encoding);
            Action[] uses =
            [
                () => Interpreter.Fire(new Step(@event, []), new long[model.Variables.Count]),
                () => new CompiledModel(model with { Events = [@event] }).Code(recordsEvents: true),
                () => EventEncoder.Encode(@event, symbolic.Encoding, expressions, new Filters(model, symbolic.Encoding, expressions)),
                () => SymbolicStep.Of(@event, new Bounds()),
                () => new NormalForms().Of(@event, Permutation.Identity(model.Variables.Count)),
            ];

            Assert.All(uses, use => Assert.Contains("no case for a Strange", Assert.Throws<InternalErrorException>(use).Message));
        });
    }

    private static void AssertCaught(Action run) => Assert.Contains("and the interpreter", Assert.Throws<InternalErrorException>(run).Message);

    /// <summary>Once the first variable has reached <paramref name="from"/>, the interpreter alone has each step set <c>mark</c>.</summary>
    private static LoadedModel TwoFaced(string text, int from = 0)
    {
        ModelFile file = Iis.File(text);
        Model model = file.Model;
        var mark = new Assign(new Read(model.Variables.Single(variable => variable.Name == "mark")), Expressions.True);
        var difference = new Branch(new Binary(BinaryOperator.GreaterOrEqual, new Read(model.Variables[0]), new Constant(from)), [mark], []);
        var extra = new Clause(null, [], [new Difference(model.Channels[0], difference, mark with { Value = Expressions.False })]);
        ValueList<Event> events = [.. model.Events.Select(@event => new Event(@event.Index, @event.Label, [.. @event.Clauses, extra]))];
        return new LoadedModel(file, model with { Events = events });
    }

    private sealed record Difference(Channel Channel, Statement Interpreted, Statement Otherwise) : ChannelStatement(Channel)
    {
        public override IReadOnlyList<Statement> Expansion =>
            [new StackTrace().GetFrames().Any(frame => frame.GetMethod()?.DeclaringType == typeof(Interpreter)) ? Interpreted : Otherwise];
    }

    private sealed record StrangeStatement : Statement;

    private sealed record StrangeExpression : Expression;
}
