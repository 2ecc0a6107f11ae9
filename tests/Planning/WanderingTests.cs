using ExplicitCheck.Checking;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;
using Kind = ExplicitCheck.Tests.Agreement.Logic;

namespace ExplicitCheck.Tests.Planning;

public class WanderingTests
{
    private static readonly Kind[] Logics = [Kind.Invariant, Kind.Reachability, Kind.Deadlock, Kind.KnowledgeInvariant, Kind.GroupKnowledge];
    private static readonly Family[] Families = [.. Family.All.Concat(Family.Structured).Select(family => family with { Logics = Logics })];

    [Fact]
    public void A_walker_has_the_steps_of_the_interpreter()
    {
        int compared = 0;
        foreach (int seed in Seeds.Take(40))
        {
            Model model = seed % 4 == 0 ? LoadedModel.Load(Paths.Example(seed % 8 == 0 ? "ferry.ispl" : "nets/buffer.pnml")).Model
                : Trial.Of(RandomCase.From(Families[seed % Families.Length], seed)) is { HasFault: false } trial ? trial.Model.Model
                : LoadedModel.Load(Paths.Example("filter_lock.iis")).Model;
            var random = new Random(seed);
            long[] state = InitialStates.Of(model, random: random).First();
            Assert.True(Interpreter.IsInitial(model, state));
            var walker = new Walker(model, [.. state], new Budget());
            for (Model wide = Bounding.Widest(model); walker.Depth < 60; compared++)
            {
                var expected = Interpreter.Successors(wide, state).ToList();
                Assert.Equal(
                    expected.Select(successor => successor.Step.Event.Index).Distinct(),
                    walker.State.Enabled.ToArray().Where(index => walker.StepOf(index, random) is not null).Order());
                if (walker.AnyStep(random) is not Step step)
                {
                    break;
                }

                ulong hash = walker.State.Hash;
                walker.Take(step);
                walker.TakeBack();
                Assert.Equal((hash, true), (walker.State.Hash, walker.Take(step)));
                state = expected.Single(successor => successor.Step.Event.Index == step.Event.Index && successor.Step.Choices.Equals(step.Choices)).Target;
                Assert.Equal(state, walker.State.Values);
            }
        }

        Assert.True(compared > 500 || !Seeds.AreMany, $"{compared} states");
    }

    [Fact]
    public void Wandering_alone_agrees_with_the_reference()
    {
        int answered = 0, lookAlikes = 0, faults = 0;
        foreach (int seed in Seeds.Take(57))
        {
            var trial = Trial.Of(RandomCase.From(Families[seed % Families.Length], seed));
            try
            {
                foreach ((RunResult? result, bool? holds) in Alone(trial.Model, Budget.WorkPerSecond / 200).Zip(trial.Verdicts))
                {
                    if (result is { Stop: null })
                    {
                        Assert.True(trial.HasFault || holds is null || holds == (result.Verdict == Verdict.Holds), $"seed {seed}");
                        Assert.True(result is { StoppedEarly: true, Evidence: not null }, $"seed {seed}");
                        (answered, lookAlikes) = (answered + 1, lookAlikes + Nodes(result.Evidence!).Count(node => node.LookAlikes.Count > 0));
                    }
                }
            }
            catch (ModelFaultException)
            {
                Assert.True(trial.HasFault || trial.Verdicts.Contains(null), $"seed {seed}");
                faults++;
            }
        }

        Assert.True(!Seeds.AreMany || (answered > 40 && lookAlikes > 0 && faults > 0), $"{answered} answers, {lookAlikes} look-alikes, {faults} faults");
    }

    [Theory]
    [InlineData("filter_lock.iis", 12, "EF inside(1)", Verdict.Holds, 200)]
    [InlineData("filter_lock.iis", 12, "G (inside(0) -> K(Proc[0], forall(j in 1..N-1: !inside(j))))", Verdict.Fails, 1000)]
    [InlineData("filter_lock.iis", 12, "G (inside(0) -> K(Proc[0], Proc[5].level < 3))", Verdict.Fails, 1000)]
    [InlineData("philosophers.iis", 200, "G !deadlock", Verdict.Fails, 400)]
    public void Deep_runs_are_found_and_shortened(string example, int size, string formula, Verdict verdict, int mostSteps)
    {
        string text = File.ReadAllText(Paths.Example(example)).Replace(".level < level", ".level <= level", StringComparison.Ordinal);
        LoadedModel model = LoadedModel.Parse(System.Text.RegularExpressions.Regex.Replace(text, @"const N = \d+", $"const N = {size}"));
        RunResult result = Alone(model.WithSpecs([], [formula]), Budget.WorkPerSecond)[0]!;

        Assert.Equal(verdict, result.Verdict);
        Assert.InRange(result.Evidence!.Run!.Steps.Count, 1, mostSteps);
    }

    [Fact]
    public void One_operand_still_shields_the_next_from_a_fault()
    {
        LoadedModel model = LoadedModel.Parse(
            "agent P { var x : 0..3 = 0; action go when x == 0 || (x < 3 && 6 / x > 0) { x = x + 1; } } spec s: G (P.x == 0 || 3 / P.x > 1);");
        Assert.Equal(2, Alone(model, Budget.WorkPerSecond)[0]!.Evidence!.Run!.Steps.Count);
    }

    [Fact]
    public void Walks_start_anywhere_among_too_many_initial_states()
    {
        LoadedModel model = LoadedModel.Parse("var x[0..39] : 0..9; spec s: G !(x[0] == 7 && x[39] == 3); spec some: EF x[0] == 7;");
        Assert.Equal([Verdict.Fails, null], Alone(model, Budget.WorkPerSecond).Select(result => result?.Verdict));
    }

    [Fact]
    public void Walks_pass_guessed_bounds_and_give_up_in_the_end()
    {
        LoadedModel net = LoadedModel.Parse(
            """
            <pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="g">
            <place id="p"/><place id="q"/><transition id="t"/><arc id="a" source="t" target="p"/></page></net></pnml>
            """,
            "net.pnml");
        Assert.Equal(3000, Alone(net.WithSpecs([], ["EF p == 3000"]), Budget.WorkPerSecond)[0]!.Evidence!.Run!.Steps.Count);
        Assert.NotEqual(Verdict.Holds, Checker.Check(net.WithSpecs([], ["EF p * p == 2"]), new CheckOptions { Threads = 1 })[0].Run.Verdict);
    }

    [Fact]
    public void A_lasso_loses_the_agents_that_do_not_matter_and_stays_fair()
    {
        Model model = LoadedModel.Parse(
            """
            agent P[i in 0..5] { var x : 0..2 = 0; action go { x = (x + 1) % 3; } }
            fairness weak P[4];
            spec s: F G P[1].x != 2;
            """).Model;
        Step[] steps = [.. Enumerable.Range(0, 54).Select(place => new Step(model.Events[place % 6], []))];
        var walker = new Walker(model, new long[6], new Budget());
        Run run = walker.RunOf(new Trail(new long[6], steps)) with { LoopStart = 18 };
        Explanation rambling = new ExplanationBuilder(model, new ShortRuns(run), new Budget()).Explain(model.Specs[0].Formula, false, new long[6]);
        Evidence evidence = EvidenceReplay.Publish(model, ShortRuns.Of(model, new Decision(false, rambling, [])).Explanation!);

        Assert.Equal(["P[1]", "P[1]", "P[1]", "P[4]", "P[4]", "P[4]"], evidence.Run!.Steps.Select(step => step.Agents[0]).Order());
    }

    [Fact]
    public void The_run_of_a_large_reduced_search_is_shortened()
    {
        LoadedModel model = LoadedModel.Load(Paths.Example("filter_lock.iis"), new LoadOptions { Constants = new Dictionary<string, string> { ["N"] = "6" } });
        RunResult result = Checker.Check(model.WithSpecs([], ["G !inside(2)"]), new CheckOptions { Reduction = Reduction.Ample, Threads = 1 })[0].Run;
        Assert.InRange(result.Evidence!.Run!.Steps.Count, 1, 41);
    }

    private static IEnumerable<Evidence> Nodes(Evidence node) => node.Children.SelectMany(Nodes).Prepend(node);

    /// <summary>Only the walks, for about so much work.</summary>
    private static RunResult?[] Alone(LoadedModel model, long work)
    {
        var bounded = new Method("bounded", attempt => new Bounded(attempt, work));
        return Job.Open(model, new CheckOptions { Engine = Engine.Explicit, Threads = 1 }, job => Scheduler.Run(job, Only), CancellationToken.None);

        Plan Only(Job job)
        {
            Plan plan = Planner.Check(job);
            IEnumerable<Approach> walks = plan.Approaches.Where(approach => approach.Method == WanderingSearch.Method);
            return plan with { Approaches = [.. walks.Select(approach => approach with { Method = bounded })] };
        }
    }

    private sealed class Bounded(Attempt attempt, long work) : Search(attempt)
    {
        private readonly WanderingSearch inner = new(attempt);

        protected override void Run() => Budget.TryWithin(work, inner.RunToEnd);
    }
}
