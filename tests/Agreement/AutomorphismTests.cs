using ExplicitCheck.Models;
using ExplicitCheck.Tests.Library;

namespace ExplicitCheck.Tests.Agreement;

/// <summary>A symmetry that is accepted must map steps to steps, faults to faults, and each condition to itself.</summary>
public class AutomorphismTests
{
    [Fact]
    public void An_accepted_symmetry_is_one_in_every_state()
    {
        List<bool> accepted = [];
        Assert.All(Seeds.Take(1500), seed =>
        {
            var dice = new Dice(seed);
            var raw = new RawModel(dice, scalarPairs: dice.Between(1, 2), arrayPairs: dice.Between(0, 1), faults: dice.Pick(0, 0.3), isWide: seed % 4 == 0);
            Expression Twice(Expression half) => new Sum([half, raw.Mirror(half, noise: 0.3)]);
            Event first = seed % 3 == 0 ? new Event(2, "e2", [new Clause(null, [raw.Protected()], [])]) : raw.Event(2, []);
            Expression condition = new Binary(BinaryOperator.Greater, Twice(seed % 3 == 1 ? raw.Protected() : raw.Number(1)), new Constant(1));

            // Forms are numbered as they are met, so dead code that is met first varies which operands pass for sorted.
            Expression dead = new All([Expressions.False, .. dice.Shuffled(first.Guard.SelectMany(Expressions.Descendants))]);
            var idle = new Event(0, "idle", [new Clause(null, [dead], [])]) { Choices = first.Choices };
            Event[] events = [idle, raw.Mirror(idle, 1, noise: 0), first, raw.Mirror(first, 3, noise: seed % 3 == 0 ? 1 : 0.2)];
            Model model = raw.Build(events) with { Symmetries = [new("twins", raw.Twins, default)] };

            accepted.Add(new SymmetryGroup(model, new Budget()).For(SpecProfile.Of(new Atom(condition))).Obstacle is null);

            foreach (long[] state in dice.Several(0, accepted[^1] ? 40 : 0, () => RawModel.State(dice, model.Variables.Select(variable => variable.Domain))))
            {
                Assert.Equal(Targets(model, state, raw.Twins.Apply), Targets(model, raw.Twins.Apply(state), target => target));
                Assert.Equal(Value(condition, state), Value(condition, raw.Twins.Apply(state)));
            }
        });

        Assert.True(!Seeds.AreMany || accepted.Average(isAccepted => isAccepted ? 1 : 0) is > 0.2 and < 0.8);
    }

    [Fact]
    public void A_guard_that_divides_before_it_tests_is_no_image_of_one_that_tests_first()
    {
        LoadedModel model = LoadedModel.Parse("""
            var x : 0..1 = 1; var y : 0..1 = 1;
            agent P {
              action c when x == 1 && y == 1 && 1 / x > 0 && 1 / y > 0 { }
              action zx when x == 1 && y == 1 { x = 0; }
              action zy when x == 1 && y == 1 { y = 0; }
              action a when 1 / x > 0 && x != 0 { }
              action b when y != 0 && 1 / y > 0 { }
            }
            symmetry swap: x -> y, y -> x;
            """);

        Assert.Throws<ModelFaultException>(() => model.Check("G x + y >= 1", new CheckOptions { Symmetry = true }));
    }

    private static long? Value(Expression condition, long[] state) => StepTests.UnlessFault(() => (long?)Interpreter.Evaluate(condition, state));

    private static string[]? Targets(Model model, long[] state, Func<long[], long[]> map) =>
        StepTests.UnlessFault(() => Interpreter.Successors(model, state).Select(next => string.Join(' ', map(next.Target))).Order().ToArray());
}
