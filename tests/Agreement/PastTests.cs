using ExplicitCheck.Models;
using ExplicitCheck.Tests.Cluster;

namespace ExplicitCheck.Tests.Agreement;

/// <summary>Monitors against the definitions of the past operators on histories, and then every way of checking against the reference.</summary>
public class PastTests
{
    private static readonly string[] Families = ["plain", "knowers", "goals", "rich", "fairness", "values", "channels", "faults"];

    [Fact]
    public void A_monitor_has_the_value_that_the_history_gives_its_operator()
    {
        int compared = 0;
        foreach (int seed in Seeds.Take(100))
        {
            var dice = new Dice(seed);
            var sample = RandomCase.From(Family.Named(Families[seed % (Families.Length - 1)]), seed % 35);
            Model plain = LoadedModel.Parse(sample.Text).Model;
            Expression condition = RandomPast(plain, dice, depth: 3, mayFault: false);
            var monitoring = new Monitoring(plain with { Specs = [new Spec("s", "", new Atom(condition))] }, spec: 0, new Budget());
            (Model model, Expression lowered) = (monitoring.Result, ((Atom)monitoring.Result.Specs[0].Formula).Condition);
            long[][] starts = [.. InitialStates.Of(model, new Budget()).Select(state => state.ToArray())];
            for (int walk = 0; walk < 6 && sample.Reference.Fault is null; walk++)
            {
                List<(Step Step, long[] State)> history = [(null!, dice.Pick<long[]>(starts))];
                for (; history.Count <= 12; compared++)
                {
                    Assert.True(
                        Holds(condition, history, history.Count - 1) == Interpreter.Holds(lowered, history[^1].State),
                        $"seed {seed}: {condition} after {string.Join(", ", history.Select(point => point.Step?.Label))}\n{sample.Model}");
                    if (Interpreter.Successors(model, history[^1].State).ToArray() is not [_, ..] next)
                    {
                        break;
                    }

                    history.Add(dice.Pick<(Step, long[])>(next));
                }
            }
        }

        Assert.True(!Seeds.AreMany || compared > 2000);
    }

    [Fact]
    public void Every_way_of_checking_agrees_with_the_reference()
    {
        var findings = new Findings();
        int reduced = 0;
        foreach (int seed in Seeds.Take(48))
        {
            var dice = new Dice(seed);
            var sample = RandomCase.From(Family.Named(Families[seed % Families.Length]), seed);
            var plain = LoadedModel.Parse(sample.Text);
            Expression past = RandomPast(plain.Model, dice, depth: 2, mayFault: true);
            Formula WithPast(Formula formula) => formula is Atom { Condition: not Constant } atom
                ? new Atom(dice.Pick(past, Expressions.All(atom.Condition, past), Expressions.Any(atom.Condition, past)))
                : formula.MapChildren(WithPast) with { Text = null };
            IEnumerable<Spec> specs = plain.Model.Specs.Select(spec => spec with { Formula = WithPast(spec.Formula) });
            Model model = plain.Model with { Specs = [.. specs.Where(spec => SpecProfile.Of(spec).HasPast).Take(3)] };
            if (model.Specs.Count == 0)
            {
                continue;
            }

            Trial trial = Trial.Of(new LoadedModel(plain.File, model), new Monitoring(model, spec: 0, new Budget()).Result);
            string text = sample.Model + string.Concat(model.Specs.Select(spec => $"spec {spec.Name}: {spec.Formula};\n"));
            foreach (Way way in (Way[])[Way.Compare, Way.Others[seed % Way.Others.Count]])
            {
                findings.Try(seed, way.Name, text, trial, one => one.Check(way));
            }

            reduced += trial.Agreed.Exists(agreed => agreed.Run.Reduction != Reduction.None && agreed.Run.States < trial.Size.States) ? 1 : 0;
            Assert.All(trial.Agreed.Select(agreed => agreed.Run.Evidence?.Run).OfType<Trace>(), run => Assert.Equal(model.Variables.Count, run.Start.Count));
        }

        findings.AssertNone();
        Assert.True(!Seeds.AreMany || reduced >= 8, $"{reduced} cases were reduced");
    }

    [Fact]
    public void Workers_build_the_same_monitors()
    {
        var model = LoadedModel.Parse("""
            agent P[i in 1..2] { var at : 0..2 = 0; action go { at = (at + 1) % 3; } }
            spec plain: G P[1].at < 3;
            spec passed: G (P[1].at == 2 -> once(P[1].at == 1));
            spec second: G (once(P[1].at == 2) -> !fired(P[1].go) || P[1].at != 1);
            """);

        IReadOnlyList<SpecResult> results = Checker.Check(model, new WorkersInProcess(2).Serve(new CheckOptions()));

        Assert.Equal([Verdict.Holds, Verdict.Holds, Verdict.Fails], results.Select(result => result.Run.Verdict));
        Assert.Equal(4, results[2].Run.Evidence!.Run!.Steps.Count);
    }

    private static bool Holds(Expression condition, List<(Step Step, long[] State)> history, int now)
    {
        bool At(int operand, int time) => Holds(condition.Children[operand], history, time);
        IEnumerable<int> times = Enumerable.Range(0, now + 1);
        return condition switch
        {
            Past { Kind: PastKind.Fired } fired => now > 0 && fired.Events.Contains(history[now].Step.Event.Index),
            Past { Kind: PastKind.Previously } => now > 0 && At(0, now - 1),
            Past { Kind: PastKind.Once } => times.Any(time => At(0, time)),
            Past { Kind: PastKind.Historically } => times.All(time => At(0, time)),
            Past => times.Any(time => At(1, time) && times.Skip(time + 1).All(later => At(0, later))),
            _ when !condition.HasPast() => Interpreter.Holds(condition, history[now].State),
            _ => Interpreter.Holds(condition.MapChildren(operand => Expressions.Truth(Holds(operand, history, now))), []),
        };
    }

    private static Past RandomPast(Model model, Dice dice, int depth, bool mayFault)
    {
        Expression[] atoms = [.. model.Specs.SelectMany(spec => spec.Formula.Conditions()).Where(atom => mayFault || !new Bounds().MayFault(atom))];
        Past Fired() => new(PastKind.Fired, [Expressions.True], [.. Enumerable.Range(0, model.Events.Count).Where(_ => dice.Chance(0.25))]);
        Past Operator(int left) => dice.Weighted(
            (1, Fired),
            (1, () => new Past(PastKind.Previously, [Operand(left)], [])),
            (3, () => new Past(PastKind.Since, [Operand(left), Operand(left)], [])),
            (4, () => new Past(dice.Pick(PastKind.Once, PastKind.Historically), [Operand(left)], [])));
        Expression Operand(int left) => dice.Weighted<Expression>(
            (atoms.Length > 0 ? 2 : 0, () => dice.Pick<Expression>(atoms)),
            (4, () => dice.Pick<Variable>(model.Variables) is var variable
                ? Expressions.Is(variable, variable.Domain.Low + dice.Between(0, Math.Min(2, variable.Domain.Size - 1)))
                : Expressions.True),
            (2, Fired),
            (2, () => Expressions.Not(Operand(left))),
            (left - 1, () => dice.Pick(Expressions.All(Operand(left - 1), Operand(left - 1)), Expressions.Any(Operand(left - 1), Operand(left - 1)))),
            (left - 1, () => Operator(left - 1)));
        return Operator(depth);
    }
}
