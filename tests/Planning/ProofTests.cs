using ExplicitCheck.Checking;
using ExplicitCheck.Formats;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Reference;
using static ExplicitCheck.Tests.Nets.NetCases;

namespace ExplicitCheck.Tests.Planning;

public class ProofTests
{
    private const long Allowance = 1 << 20;

    private static readonly CheckOptions OneThread = new() { Engine = Engine.Explicit, Threads = 1 };

    [Theory]
    [InlineData("a=5 b", "t: a > b,u: b > a", "G a + b == 5", true)]
    [InlineData("a=5 b", "t: a > b,u: b > a", "EF (a >= 3 && (b >= 3 || a >= 6))", false)]
    [InlineData("a=5 b", "t: a > b,u: b > a", "G !deadlock", true)]
    [InlineData("a=5 b", "t: a > b,u: b > a", "G a >= 1", null)]
    [InlineData("a=1 b c", "t: a > b b c,u: b b c > a", "EF b == 1", false)]
    [InlineData("a=1 b heap", "t: a > b heap,u: b > a", "G (a == 0 -> F b == 1)", null)]
    [InlineData("a=1 b heap", "t: a > b heap,u: b > a", "G F (heap > 7 U a + b == 1)", true)]
    [InlineData("a=1 b=1 c", "t: a b > a,u: a b > b,v: c > a", "G a + b >= 1", true)]
    [InlineData("a=1 key out", "t: key > key out", "G out == 0", true)]
    public void Sums_whole_numbers_traps_and_dead_moves_settle_specs(string places, string transitions, string formula, bool? expected) =>
        Assert.Equal(expected, Simplifier.ValueOf(Simplified(Net(places, transitions.Split(',')).WithSpecs([], [formula]).Model)[0]!));

    [Fact]
    public void A_proof_answers_for_a_space_that_no_search_could_finish_and_says_what_it_rests_on()
    {
        var size = new LoadOptions { Constants = new Dictionary<string, string> { ["N"] = "40" } };
        LoadedModel model = LoadedModel.Parse("""
            const N = 2;
            var free : 0..1 = 1;
            agent P[i in 0..N-1] {
              var at : {idle, waiting, inside} = idle;
              action ask when at == idle { at = waiting; }
              action enter when at == waiting && free == 1 { at = inside; free = 0; }
              action leave when at == inside { at = idle; free = free + 1; }
            }
            spec alone: G count(i in 0..N-1: P[i].at == inside) <= 1;
            """, "lock.iis", size);
        RunResult run = Job.Open(model, OneThread, job => Scheduler.Run(job, Alone), CancellationToken.None)[0]!;

        Assert.Equal((Verdict.Holds, true), (run.Verdict, run.StoppedEarly));
        Assert.Contains("the state equation and traps; the searches were stopped, and no model fault was looked for", run.Reason);

        static Plan Alone(Job job) => new Plan([new Question(job.Model.Specs[0])], []).WithProofs(job);
    }

    [Fact]
    public void A_proof_stores_no_state_and_is_not_taken_for_a_model_without_one()
    {
        LoadedModel model = LoadedModel.Parse("""
            var free : 0..1 = 1;
            var noise[1..40] : bool;
            init noise[1] || noise[2];
            agent P { var held : 0..1 = 0; action take when free == 1 { free = 0; held += 1; } action give when held == 1 { held = 0; free += 1; } }
            spec kept: G free + P.held == 1;
            """);
        RunResult run = Checker.Check(model, OneThread)[0].Run;

        Assert.Equal((Verdict.Holds, 0), (run.Verdict, run.States));
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void The_searches_get_the_simpler_form()
    {
        LoadedModel net = Net("a=3000 b", "t: a > b", "u: b > a").WithSpecs([], ["AG (a + b == 3000 -> EF EF b == 3000)"]);
        RunResult run = Run(net, 1e-5)[0]!;

        Assert.Equal(Verdict.Holds, run.Verdict);
        Assert.Contains("the formula was simplified", run.Reason);
    }

    [Fact]
    public void A_large_net_is_widened_in_few_steps()
    {
        string[] idle = [.. Enumerable.Range(0, AnalysisShare.ManyEvents).Select(i => $"idle{i}: key > key")];
        LoadedModel net = Net("fuel=500 out key", ["burn: fuel > out out", "cheat: key > key out", .. idle]).WithSpecs([], ["EF out == 1000"]);
        HashSet<long> guesses = [];
        RunResult?[] results = Job.Open(net, new CheckOptions { Threads = 1 }, job => Scheduler.Run(job, Noted), CancellationToken.None);

        Assert.Equal(Verdict.Holds, results[0]!.Verdict);
        Assert.Subset(new HashSet<long> { 3, 255, (1 << 20) - 1 }, guesses);

        Plan Noted(Job job)
        {
            guesses.Add(job.Model.Variables[1].Domain.High);
            return Planner.Check(job);
        }
    }

    [Fact]
    public void The_audit_catches_a_simpler_form_with_another_verdict()
    {
        LoadedModel net = Net("a=5 b", "t: a > b", "u: b > a").WithSpecs([], ["G a + b == 5", "AG (a + b == 5 -> EF b == 5)"]);
        Assert.All(Checker.Check(net, OneThread with { Audit = true }), result => Assert.Equal(Verdict.Holds, result.Run.Verdict));
        Assert.All([Verdict.Holds, Verdict.Fails], first => Assert.Throws<InternalErrorException>(() => Job.Open(net, OneThread, job =>
        {
            ProofPlanning.Audit(job, [new RunResult { Verdict = first }, new RunResult { Verdict = first == Verdict.Holds ? Verdict.Fails : Verdict.Holds }]);
            return 0;
        }, CancellationToken.None)));
    }

    [Fact]
    public void Simpler_forms_keep_the_verdicts_of_random_models()
    {
        int simpler = 0;
        foreach (int seed in Seeds.Take(80))
        {
            var trial = Trial.Of(RandomCase.From(Family.All[seed % Family.All.Count], seed));
            simpler += trial.HasFault || trial.HasMonitors ? 0 : Compare(trial.Model.Model, question => trial.Verdicts[question], seed);
        }

        Assert.True(!Seeds.AreMany || simpler > 20, $"{simpler} were simpler");
    }

    [Fact]
    public void Simpler_forms_keep_the_verdicts_of_random_nets()
    {
        int simpler = 0;
        foreach (int seed in Seeds.Take(80))
        {
            var random = new Random(seed);
            string text = RandomPnml(random);
            if (Markings(PnmlReader.Read(new SourceText("net", text)), limit: 200) is { } markings)
            {
                LoadedModel net = LoadedModel.Parse(text, "net.pnml");
                int places = net.Model.Variables.Count - 1;
                net = net.WithSpecs([], [.. Enumerable.Range(0, 12).Select(i => i < 4 ? $"EF {Condition(random, places, 2)}" : Temporal(random, places, 3))]);
                var reference = new ReferenceChecker(Bounding.Widest(net.Model));
                bool[] verdicts = [.. net.Model.Specs.Select(spec => reference.Holds(spec.Formula))];
                simpler += Compare(net.Model, question => verdicts[question], seed);

                // The walk hides most of what the simplex could get wrong, so each marking is also put to it directly.
                var counters = new Counters(net.Model, new Budget());
                var constraints = new Constraints(net.Model, counters);
                Assert.All(markings, marking => Assert.False(new Refutation(counters, constraints, new Budget()).Refutes(
                    constraints.Of(new Atom(Expressions.All(net.Model.Variables.Select(place => Expressions.Is(place, marking[place.Index])))), true))));
                Assert.True(seed % 8 != 0 || verdicts.Select(AsVerdict).SequenceEqual(Run(net, 1e-6).Select(run => run!.Verdict)), $"seed {seed}");
            }
        }

        Assert.True(!Seeds.AreMany || simpler > 120, $"{simpler} were simpler");
    }

    [Fact]
    public void No_value_that_a_random_model_reaches_is_refuted()
    {
        int refuted = 0;
        foreach (int seed in Seeds.Take(80))
        {
            var trial = Trial.Of(RandomCase.From(Family.All[seed % Family.All.Count], seed));
            Model model = trial.Model.Model;
            if (trial is { HasFault: false, Size.States: > 0 and < 500 })
            {
                var counters = new Counters(model, new Budget());
                var constraints = new Constraints(model, counters);
                var reference = new ReferenceChecker(model);
                IEnumerable<Formula> conditions = model.Events.Select(@event => Expressions.All(@event.Guard)).Where(_ => !model.IsSynchronous)
                    .Concat(model.Variables.SelectMany(variable => (Expression[])[Expressions.Is(variable, 0), Expressions.Is(variable, 1)]))
                    .Where(condition => !Counters.Ranges.MayFault(condition)).Select(Formula (condition) => new Atom(condition)).Append(new Deadlock());
                foreach (Formula condition in conditions.SelectMany(condition => (Formula[])[condition, Formulas.Not(condition)]))
                {
                    if (new Refutation(counters, constraints, new Budget()).Refutes(constraints.Of(condition, false)))
                    {
                        refuted++;
                        Assert.True(reference.Holds(new Knowledge(KnowledgeKind.Distributed, [], condition)), $"seed {seed}: {condition}");
                    }
                }
            }
        }

        Assert.True(!Seeds.AreMany || refuted > 5, $"{refuted} were refuted");
    }

    private static RunResult?[] Run(LoadedModel model, double scale) =>
        Job.Open(model, OneThread, job => Scheduler.Run(job, current => Planner.Check(current) with { Scale = scale }), CancellationToken.None);

    private static Formula?[] Simplified(Model model) => Prover.For(model, new Budget()) is Prover prover
        ? [.. model.Specs.Select((spec, i) => Simplifier.Suits(model, SpecProfile.Of(spec)) ? ProofSearch.Simplify(prover, i, Allowance, new Budget()) : null)]
        : [];

    /// <summary>How many specs became simpler.</summary>
    private static int Compare(Model model, Func<int, bool?> verdict, int seed)
    {
        var reference = new ReferenceChecker(Bounding.Widest(model));
        int simpler = 0;
        foreach ((int question, Formula? formula) in Simplified(model).Index().Where(each => each.Item is not null && verdict(each.Index) is not null))
        {
            Assert.True(verdict(question) == reference.Holds(formula!), $"seed {seed}: {model.Specs[question].Text} became {formula}");
            simpler += Simplifier.SizeOf(formula!) < Simplifier.SizeOf(model.Specs[question].Formula) ? 1 : 0;
        }

        return simpler;
    }

    private static string Condition(Random random, int places, int depth) => random.Next(depth == 0 ? 9 : 18) switch
    {
        0 => "deadlock",
        < 4 => $"(p{random.Next(places)} {Pick(random, "<= >= == !=")} {random.Next(4)})",
        < 9 => $"(p{random.Next(places)} + {random.Next(3)} * p{random.Next(places)} {Pick(random, "< > ==")} p{random.Next(places)} + {random.Next(4)})",
        _ => $"({Condition(random, places, depth - 1)} {Pick(random, "&& && || -> <->")} {Condition(random, places, depth - 1)})",
    };

    private static string Temporal(Random random, int places, int depth) => random.Next(depth == 0 ? 1 : 10) switch
    {
        0 => Condition(random, places, 0),
        < 6 => $"({Pick(random, "! X F G F G AF AG EF EG AX EX")} {Temporal(random, places, depth - 1)})",
        < 8 => $"({Temporal(random, places, depth - 1)} {Pick(random, "U R && ||")} {Temporal(random, places, depth - 1)})",
        _ => $"({Pick(random, "A E")} ({Temporal(random, places, depth - 1)} {Pick(random, "U R")} {Temporal(random, places, depth - 1)}))",
    };

    private static string Pick(Random random, string words) => random.GetItems(words.Split(' '), 1)[0];
}
