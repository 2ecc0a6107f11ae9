using ExplicitCheck.Models;
using ExplicitCheck.Tests.Language;

namespace ExplicitCheck.Tests.Agreement;

public class InitialStateTests
{
    [Fact]
    public void Pruning_loses_no_initial_state_and_no_fault() => Assert.All(Seeds.Take(600), seed =>
    {
        var dice = new Dice(seed);
        var raw = new RawModel(dice, scalarPairs: 2, arrayPairs: 0, faults: dice.Pick(0, 0, 0.1));
        Model model = raw.Build([]);
        Expression Apply(BinaryOperator @operator, Expression left, int low, int high) => new Binary(@operator, left, new Constant(dice.Between(low, high)));
        Expression Gapped() => new Sum([.. dice.Several(1, 3, () => dice.Chance(0.7) ? Apply(BinaryOperator.Multiply, raw.Number(1), -4, 4) : raw.Number(2))]);
        Expression Test(Expression left) =>
            Apply(dice.Pick(BinaryOperator.Equal, BinaryOperator.Equal, BinaryOperator.NotEqual, BinaryOperator.Less), left, -1, 2);
        Expression Condition() => dice.Weighted(
            (2, () => Test(Gapped())),
            (2, () => Test(Apply(BinaryOperator.Remainder, dice.Pick(Gapped(), new Read(dice.Pick(model.Variables))), 2, 4))),
            (1, () => new Not(dice.Pick<Expression>(new All([Condition(), Condition()]), new Any([Condition(), Condition()])))),
            (1, () => raw.Condition(2)));
        model = model with { InitialConditions = [.. dice.Several(1, 3, Condition)] };
        IEnumerable<long[]> every = model.Variables.Aggregate<Variable, IEnumerable<long[]>>([[]], (states, variable) =>
            states.SelectMany(state => Enumerable.Range((int)variable.Domain.Low, (int)variable.Domain.Size).Select(long[] (value) => [.. state, value])));

        Assert.Equal(Listed(every.Where(state => Interpreter.IsInitial(model, state))), Listed(InitialStates.Of(model)));
    });

    [Theory]
    [InlineData("sum(i in 1..60: 2 * x[i]) == 301")]
    [InlineData("sum(i in 1..60: x[i] * 6 - 3) % 3 != 0")]
    [InlineData("sum(i in 1..60: x[i] > 4 ? 7 : 3) == 302")]
    [InlineData("sum(i in 1..60: x[i]) == 301 && forall(i in 1..60: x[i] % 2 == 0)")]
    [InlineData("sum(i in 1..30: 4 * x[i]) == 1 + sum(i in 31..60: 2 * x[i]) || sum(i in 1..60: 10 * x[i]) % 2 == 1")]
    public void Remainders_refute_what_no_search_could(string condition) =>
        Assert.Contains("no state satisfies", Iis.Errors($"var x[1..60] : 0..9; init {condition}; agent P {{ action a; }}")[0].Message);

    [Fact]
    public void Polls_follow_the_size_of_the_conditions()
    {
        Model model = Iis.Read("var x[1..12] : bool; init forall(i in 1..4000: x[i % 12 + 1] || !x[i % 12 + 1]); agent P { action a; }");
        var budget = new Budget();

        Assert.Equal(100, InitialStates.Of(model, budget).Take(100).Count());
        Assert.InRange(budget.Work, 500_000, 10_000_000);
    }

    private static string[]? Listed(IEnumerable<long[]> states) =>
        StepTests.UnlessFault(() => states.Select(state => string.Join(' ', state)).Order().ToArray());
}
