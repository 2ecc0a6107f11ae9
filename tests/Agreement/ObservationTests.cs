using ExplicitCheck.Models;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Agreement;

/// <summary>Agents that see the values of expressions, in models that are built directly.</summary>
public class ObservationTests
{
    private const string Scales = """
        var x : 0..2 = 0;
        var y : 0..2 = 2;
        var bell : bool = false;
        agent Mover { action shift when x < 2 && y > 0 { x = x + 1; y = y - 1; } }
        agent Ringer { action ring when !bell { bell = true; } }
        agent Eye { }
        """;

    [Fact]
    public void Every_way_of_checking_agrees_with_the_reference()
    {
        string[] families = ["knowers", "goals", "knowers", "goals", "wide", "rich"];
        var findings = new Findings();
        int changed = 0, faults = 0;
        foreach (int seed in Seeds.Take(60))
        {
            var sample = RandomCase.From(Family.Named(families[seed % families.Length]), seed);
            var plain = LoadedModel.Parse(sample.Text);
            var dice = new Dice(seed);
            Model model = Observing(plain.Model, agent => (
                agent.LocalState.Where(_ => dice.Chance(0.6)), [.. dice.Several(0, 3, () => RandomExpression(plain.Model, dice))]));
            Trial trial = Trial.Of(new LoadedModel(plain.File, model), model);
            string text = sample.Text + string.Concat(model.Agents.Select(agent => $"// {agent} sees {string.Join(", ", agent.Seen().Terms)}\n"));
            findings.Try(seed, "explore", text, trial, one => one.Explore(new CheckOptions { Engine = seed % 2 == 0 ? Engine.Explicit : Engine.Bdd }));
            foreach (Way way in (Way[])[Way.Compare, Way.Others[seed % Way.Others.Count]])
            {
                findings.Try(seed, way.Name, text, trial, one => one.Check(way));
            }

            faults += trial.HasFault && sample.Reference.Fault is null ? 1 : 0;
            changed += trial.HasFault || trial.Verdicts.SequenceEqual(sample.Specs.Select(spec => spec.Holds)) ? 0 : 1;
        }

        findings.AssertNone();
        Assert.True(!Seeds.AreMany || (changed >= 3 && faults >= 2), $"{changed} cases have other verdicts, and {faults} a new fault");
    }

    [Fact]
    public void Evidence_shows_the_value_and_not_what_went_into_it()
    {
        LookAlike other = Checker.Check(WithEye("G K(Eye, x == 0)", "x + y", "bell || x > 2"))[0].Run.Evidence!.Children[0].LookAlikes[0];

        Assert.Equal([new("x + y", "2"), new VariableValue("bell || x > 2", "false")], other.Sees);
        Assert.Equal(["x", "y"], other.Differences.Select(value => value.Variable));
    }

    [Theory]
    [InlineData("x + y", 4)]
    [InlineData("x - y", 6)]
    public void An_event_that_keeps_the_value_is_invisible(string observed, int states) => Assert.Equal(
        states,
        Checker.Check(WithEye("F K(Eye, bell)", observed, "bell"), new CheckOptions { Engine = Engine.Explicit, Reduction = Reduction.Ample })[0].Run.States);

    [Fact]
    public void A_fault_names_the_observer_and_comes_with_its_run() => Assert.All([Engine.Explicit, Engine.Bdd], engine =>
    {
        var fault = Assert.Throws<ModelFaultException>(() => Checker.Explore(WithEye("true", "2 / y"), new CheckOptions { Engine = engine }));
        Assert.Equal(("division by zero, in what Eye observes", 2), (fault.Diagnostic.Message, fault.Trace.Steps.Count));
    });

    [Theory]
    [InlineData("G (x + y == 2 -> K(Left, x + y == 2))", true)]
    [InlineData("G (x + y == 2 -> CK({Left, Right}, x + y == 2))", true)]
    [InlineData("G (x + y == 2 -> K(Left, x == 1))", false)]
    [InlineData("G (x == 2 && y == 1 -> DK({Left, Right}, x == 2))", true)]
    [InlineData("G (x == 2 && y == 1 -> CK({Left, Right}, x == 2))", false)]
    public void Workers_deal_out_states_by_the_values_observed(string formula, bool holds)
    {
        var model = LoadedModel.Parse($$"""
            var x : 0..2 = 0;
            var y : 0..2 = 0;
            agent Mover { action east when x < 2 { x += 1; } action north when y < 2 { y += 1; } }
            agent Left { observes x + y; }
            agent Right { observes x < y, x + y; }
            spec s: {{formula}};
            """);

        Assert.Equal(holds ? Verdict.Holds : Verdict.Fails, Checker.Check(model, new Cluster.WorkersInProcess(3).Serve(new CheckOptions()))[0].Run.Verdict);
    }

    [Theory]
    [InlineData("x + y", false)]
    [InlineData("x - y", true)]
    public void A_strategy_may_depend_on_the_value_alone(string observed, bool wins)
    {
        string text = $$"""
            var x : 0..1;
            var y : 0..1;
            init x != y;
            agent Guesser {
              observes {{observed}};
              var said : 0..2 = 2;
              action say[v in 0..1] when said == 2 { said = v; }
            }
            spec s: <<Guesser>> F Guesser.said == x;
            """;

        RunResult run = Checker.Check(LoadedModel.Parse(text, options: new LoadOptions { Strategies = Strategies.ImperfectInformation }))[0].Run;

        Assert.Equal(wins ? Verdict.Holds : Verdict.Fails, run.Verdict);
        Assert.Equal(wins, run.Evidence!.Strategy?.All(row => row.Sees[^1].Variable == observed) ?? false);
    }

    [Fact]
    public void What_is_observed_is_a_part_of_the_fingerprint() => Assert.Equal(
        3, ((string[][])[[], ["x + y"], ["x - y"]]).Select(observed => Checking.Fingerprint.Of(WithEye("true", observed).Model)).Distinct().Count());

    private static LoadedModel WithEye(string formula, params string[] observed)
    {
        var plain = LoadedModel.Parse($"{Scales}\nspec s: {formula};");
        Expression Read(string text) => plain.File.ReadValue(text)?.Parts[0] ?? ((Atom)plain.File.ReadFormula("f", text).Formula).Condition;
        return new LoadedModel(plain.File, Observing(plain.Model, agent => ([], agent.Name == "Eye" ? [.. observed.Select(Read)] : [])));
    }

    /// <summary>Parts of the specs are likely, since a premise that the knower sees is searched for in a way of its own.</summary>
    private static Expression RandomExpression(Model model, Dice dice)
    {
        Expression Variable() => new Read(dice.Pick<Variable>(model.Variables));
        Expression[] atoms = [.. model.Specs.SelectMany(spec => spec.Formula.Conditions())];
        return dice.Weighted(
            (atoms.Length > 0 ? 12 : 0, () => dice.Pick(atoms)),
            (4, () => Expressions.Sum([Variable(), Variable()])),
            (4, () => Expressions.Binary(dice.Pick(BinaryOperator.Subtract, BinaryOperator.Less, BinaryOperator.Equal), Variable(), Variable())),
            (3, () => Expressions.Binary(BinaryOperator.Remainder, Variable(), new Constant(2))),
            (1, () => Expressions.Binary(BinaryOperator.Divide, new Constant(4), Expressions.Sum([Variable(), Variable(), new Constant(-2)]))));
    }

    private static Model Observing(Model model, Func<Agent, (IEnumerable<Variable> Variables, ValueList<Expression> Observed)> sight)
    {
        ValueList<Agent> agents =
            [.. model.Agents.Zip(model.Agents.Select(sight), (old, seen) => new Agent(old.Index, old.Name, [.. seen.Variables]) { Observed = seen.Observed })];
        ValueList<Event> events =
        [
            .. model.Events.Select(@event => new Event(
                @event.Index, @event.Label, [.. @event.Clauses.Select(clause => clause with { Agent = agents[clause.Agent!.Index] })])),
        ];
        return model with
        {
            Agents = agents,
            Events = events,
            Fairness = model.Fairness.Over(events),
            Specs = [.. model.Specs.Select(spec => spec with { Formula = Moved(spec.Formula), Premises = [] })],
        };

        Formula Moved(Formula formula) => formula.MapChildren(Moved) switch
        {
            Knowledge knowledge => knowledge with { Agents = [.. knowledge.Agents.Select(agent => agents[agent.Index])] },
            Coalition coalition => coalition with { Agents = [.. coalition.Agents.Select(agent => agents[agent.Index])] },
            var other => other,
        };
    }
}
