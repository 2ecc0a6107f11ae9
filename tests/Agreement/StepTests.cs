using ExplicitCheck.Models;
using ExplicitCheck.Por;
using ExplicitCheck.Symbolic;
using ExplicitCheck.Tests.Explicit;
using ExplicitCheck.Tests.Language;
using ValueWindows = ExplicitCheck.Symbolic.Windows;

namespace ExplicitCheck.Tests.Agreement;

/// <summary>All that gives a meaning to a step against the interpreter, event by event, in any state of the variables' types.</summary>
public class StepTests
{
    public static TheoryData<string> Kinds => ["raw", "raw and wide", "rich", "faults", "channels", "wide", "arrays"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Compiled_code_steps_and_faults_as_the_interpreter_does(string kind) =>
        ForEach(kind, (model, seed) => CompilerTests.Compare(model, seed, states: 40), rawSeeds: 100);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Decision_diagrams_step_and_fault_as_the_interpreter_does(string kind) => ForEach(kind, (model, seed) => DeepStack.Run(() =>
    {
        var (dice, budget, windows) = (new Dice(seed), new Budget(), ValueWindows.Narrow(model));
        Expression[] conditions = [.. model.Specs.SelectMany(spec => spec.Formula.Conditions()).Take(6)];
        using var manager = new BddManager(budget);

        // Long code, and products of wide numbers, have no small diagram.
        if (model.Events.Any(@event => @event.Clauses.Any(clause => clause.Body.Count > 10)) || manager.Within(300_000, Encode) is not { } symbolic)
        {
            return 0;
        }

        long[][] states = dice.Several(12, 12, () => RawModel.State(dice, model.Variables.Select(variable => windows[variable])));
        foreach (Expression condition in conditions)
        {
            Term term = symbolic.Encode(condition);
            Assert.All(states, state => Assert.Equal(
                UnlessFault(() => (bool?)Interpreter.Holds(condition, state)),
                term.Fault.Intersects(symbolic.Encoding.SetOf(state)) ? null : term.Holds.Intersects(symbolic.Encoding.SetOf(state))));
        }

        return model.Events.Take(20).Sum(@event => CompareDiagrams(symbolic, @event, states));

        SymbolicModel Encode()
        {
            var encoded = new SymbolicModel(model, VariableOrder.Of(model, windows, budget), manager, urgent: []);
            Array.ForEach(conditions, condition => encoded.Encode(condition));
            return encoded;
        }
    }));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_analysis_of_an_event_tells_what_the_interpreter_does(string kind) => ForEach(kind, (model, seed) =>
    {
        var dice = new Dice(seed);
        long[][] states = dice.Several(20, 20, () => RawModel.State(dice, model.Variables.Select(variable => variable.Domain)));
        return model.Events.Where(@event => @event.Choices.Count == 0).Take(20).Sum(@event => CompareAnalysis(model, @event, states));
    });

    [Fact]
    public void Bounds_hold_every_value_and_foresee_every_fault() => Assert.All(Seeds.Take(300), seed =>
    {
        var dice = new Dice(seed);
        var raw = new RawModel(dice, scalarPairs: 2, arrayPairs: 1, faults: 0.3, isWide: seed % 2 == 0);
        (Model model, Expression assumed, Expression number) = (raw.Build([]), raw.Condition(1), raw.Number(3));
        Estimate estimate = new Bounds().Assume(assumed).Estimate(number);
        foreach (long[] state in dice.Several(30, 30, () => RawModel.State(dice, model.Variables.Select(variable => variable.Domain))))
        {
            long? value = UnlessFault(() => (long?)Interpreter.Evaluate(number, state));
            Assert.True(!UnlessFault(() => Interpreter.Holds(assumed, state)) || (value is null ? estimate.MayFault : estimate.Values.Contains(value.Value)));
        }
    });

    /// <param name="compare">Gives the number of steps that it compared.</param>
    private static void ForEach(string kind, Func<Model, int, int> compare, int rawSeeds = 60)
    {
        int steps = 0;
        bool isRaw = kind.StartsWith("raw", StringComparison.Ordinal);
        Assert.All(Seeds.Take(isRaw ? rawSeeds : 15), seed => steps += compare(
            isRaw ? RawModel.From(seed, isWide: kind != "raw") : Iis.Read(RandomCase.From(Family.Named(kind), seed).Text),
            seed));

        Assert.True(steps > 100 || !Seeds.AreMany, $"only {steps} steps were compared");
    }

    private static int CompareDiagrams(SymbolicModel symbolic, Event @event, long[][] states)
    {
        (BddManager manager, StateEncoding encoding, EncodedEvent encoded) = (symbolic.Manager, symbolic.Encoding, symbolic.Events[@event.Index]);
        Moves moves = symbolic.MovesOf([@event]);
        return states.Sum(state =>
        {
            Bdd point = encoding.SetOf(state), enabled = encoded.Guard.Concat(encoded.Filter).Aggregate(point, (rest, conjunct) => rest & conjunct);
            long[][]? targets = UnlessFault(() => Interpreter.EnabledSteps(@event, state).Select(step => Interpreter.Fire(step, state)).ToArray());
            Assert.Equal(targets is null, encoded.GuardFault.Intersects(point) || encoded.BodyFaults.Exists(enabled.Intersects));
            if (targets is null)
            {
                return 0;
            }

            Bdd[] inside = [.. targets.Where(IsInWindows).Select(encoding.SetOf)];
            Assert.Equal(inside.Length < targets.Length, encoded.Escapes.Exists(enabled.Intersects));
            Assert.True(manager.Any(inside) == moves.Step(point, Direction.Forward), $"the steps of {@event} differ");
            Assert.All(inside, target => Assert.True(moves.Step(target, Direction.Backward, point) == point));
            return inside.Length;
        });

        bool IsInWindows(long[] state) => symbolic.Model.Variables.All(variable => encoding.WindowOf(variable).Contains(state[variable.Index]));
    }

    private static int CompareAnalysis(Model model, Event @event, long[][] states)
    {
        Expression guardFault;
        SymbolicStep? analysed;
        try
        {
            guardFault = FaultConditions.Of(new All(@event.Guard));
            analysed = SymbolicStep.Of(@event, @event.Guard.Aggregate(new Bounds(), (bounds, conjunct) => bounds.Assume(conjunct)));
        }
        catch (UnanalysableException)
        {
            return 0;
        }

        return states.Count(state =>
        {
            bool? isEnabled = UnlessFault(() => (bool?)Interpreter.IsEnabled(@event, state));
            Assert.Equal(isEnabled is null, Interpreter.Holds(guardFault, state));
            if (isEnabled != true || analysed is null)
            {
                return false;
            }

            long[]? target = UnlessFault(() => Interpreter.Fire(new Step(@event, []), state));
            long Predicted(Variable variable) => Interpreter.Evaluate(analysed.Values.GetValueOrDefault(variable) ?? new Read(variable), state);
            Assert.Equal(target, Interpreter.Holds(analysed.Fault, state) ? null : [.. model.Variables.Select(Predicted)]);
            return true;
        });
    }

    internal static T? UnlessFault<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (FaultException)
        {
            return default;
        }
    }
}
