using ExplicitCheck.Checking;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Logic;

public class LocalCheckTests
{
    /// <summary>The dives are so short that most are cut, at every depth of the formula, and each builds on those before.</summary>
    [Fact]
    public void Dives_of_any_order_and_length_say_only_what_the_reference_says()
    {
        int cut = 0, settled = 0;
        foreach (int seed in Seeds.Take(100))
        {
            var random = new RandomGraph(seed);
            var reference = new ReferenceChecker(random.Model);
            var compiled = new CompiledModel(random.Model);
            Formula[] formulas = [.. random.Formulas(15).Where(formula => LocalCheck.Supports(random.Model, SpecProfile.Of(formula)))];
            var atoms = new LocalAtoms(compiled, SpecProfile.Of(formulas).WithJustice(random.Model));
            foreach (Formula formula in formulas)
            {
                using var graph = new StateGraph(compiled, hasEvents: true, new Budget());
                var space = new LocalGraph(graph, atoms, selector: null);
                var check = new LocalCheck(space, formula, graph.Budget);
                bool? holds = null;
                for (int dive = 0; dive < 16 && holds is null; dive++, cut += holds is null ? 1 : 0)
                {
                    holds = check.Run(new Dive(space, (16 * seed) + dive, (DiveOrder)((seed + dive) % 6), 1L << dive, isThorough: dive % 3 == 0));
                }

                Fairness fairness = random.Model.Fairness;
                bool mayStayOpen = !fairness.IsAlwaysFeasible || fairness.Groups.Any(group => group.IsStrong);
                Assert.True(holds is null ? mayStayOpen : holds == reference.Holds(formula), $"seed {seed}: {formula}");
                if (holds is bool verdict)
                {
                    Assert.True(Justification.Of(random.Model, check.Explain(verdict), graph.Budget).Evidence is not null || verdict);
                    settled++;
                }
            }
        }

        Assert.True((cut > 150 && settled > 150) || !Seeds.AreMany, $"{cut} cut, {settled} settled");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Alone_it_agrees_with_the_reference(bool isReduced)
    {
        int compared = 0;
        Agreement.Logic[] logics = [Agreement.Logic.Ltl, Agreement.Logic.LtlWithNext, Agreement.Logic.Ctlk, Agreement.Logic.CtlStarK];
        Family[] families = [.. ((string[])["plain", "rivals", "cycles", "fairness", "starts", "history"]).Select(Family.Named)];
        foreach (int seed in Seeds.Take(36))
        {
            Family family = families[seed % families.Length] with { Logics = logics };
            var trial = Trial.Of(RandomCase.From(family, seed));
            RunResult?[] results = trial.HasFault || trial.Verdicts.Contains(null) ? [] : Alone(trial.Model, isReduced);
            foreach ((RunResult? result, bool? holds) in results.Zip(trial.Verdicts).Where(pair => pair.First is { Verdict: not Verdict.Unknown }))
            {
                Assert.True(holds == (result!.Verdict == Verdict.Holds) && result.StoppedEarly && (holds.Value || result.Evidence is not null), $"seed {seed}");
                compared++;
            }
        }

        Assert.True(compared > 10 || !Seeds.AreMany, $"{compared} verdicts");
    }

    [Fact]
    public void A_reduced_dive_ignores_no_agent()
    {
        LoadedModel model = LoadedModel.Parse("""
            agent Spinner { var at : bool = false; action spin { at = !at; } }
            agent Worker { var done : bool = false; action work when !done { done = true; } }
            spec never: G F !Worker.done;
            """);
        Assert.Equal(Verdict.Fails, Assert.Single(Alone(model, isReduced: true))!.Verdict);
    }

    [Fact]
    public void What_is_said_to_ignore_stuttering_has_one_value_on_words_that_differ_only_in_that()
    {
        int ignoring = 0;
        foreach (int seed in Seeds.Take(100))
        {
            (RandomGraph graph, Random random) = (new(seed), new(seed));
            foreach (Formula formula in graph.Formulas(60).Where(formula => Stuttering.StandIn(formula, new Budget()) is not null))
            {
                for (int word = 0; word < 20; word++)
                {
                    long[][] letters = [.. Enumerable.Range(0, 5).Select(_ => Letter())];
                    int loop = random.Next(letters.Length);
                    Assert.True(ValueOn(_ => 1) == ValueOn(_ => random.Next(1, 4)), $"seed {seed}: {formula}");

                    bool? ValueOn(Func<long[], int> repeats)
                    {
                        long[][][] blocks = [.. letters.Select(letter => Enumerable.Repeat(letter, repeats(letter)).ToArray())];
                        long[][] states = [.. blocks.SelectMany(block => block), letters[loop]];
                        return new RunValuation(graph.Model, states, blocks.Take(loop).Sum(block => block.Length), _ => []).At(formula.Children[0], 0);
                    }
                }

                ignoring++;
            }

            long[] Letter() => [.. graph.Model.Variables.Select(variable => random.NextInt64(variable.Domain.High + 1))];
        }

        Assert.True(ignoring > 20 || !Seeds.AreMany, $"only {ignoring}");
    }

    [Theory]
    [InlineData("G F X p", true)]
    [InlineData("G (p && X !p -> X (!p U q))", true)]
    [InlineData("G (p -> X p)", true)]
    [InlineData("F (p && X !p)", true)]
    [InlineData("X p", false)]
    [InlineData("G (p -> X q)", false)]
    [InlineData("F (p && X p)", false)]
    [InlineData("G F (p && X X !p && X !p)", false)]
    public void Only_a_formula_that_ignores_stuttering_is_reduced_in_spite_of_its_next(string formula, bool ignores)
    {
        LoadedModel model = LoadedModel.Parse($$"""
            var p : bool = false; var q : bool = false;
            agent Seen { action flip { p = !p; } action set when p { q = true; } }
            agent Unseen { var n : 0..3 = 0; action tick when n < 3 { n = n + 1; } }
            spec s: {{formula}};
            """);
        Verdict? expected = ignores ? new ReferenceChecker(model.Model).VerdictOf(model.Model.Specs[0].Formula) : null;
        Assert.Equal(expected, Assert.Single(Alone(model, isReduced: true))?.Verdict);
    }

    [Theory]
    [InlineData("filter_lock.iis", 12, "EX Proc[2].level == 1", true, 1)]
    [InlineData("filter_lock.iis", 10, "F G !inside(3)", false, 5000)]
    [InlineData("filter_lock.iis", 10, "AG (inside(0) -> AX inside(0))", false, 300)]
    [InlineData("philosophers.iis", 100, "G (Phil[0].at == hungry -> F eats(0))", false, 50)]
    public void A_space_that_is_too_large_gives_a_short_run(string file, int size, string formula, bool holds, int mostSteps)
    {
        var options = new LoadOptions { Constants = new Dictionary<string, string> { ["N"] = $"{size}" } };
        RunResult result = Assert.Single(Alone(LoadedModel.Load(Paths.Example(file), options).WithSpecs([], [formula]), isReduced: false))!;
        Assert.Equal(holds ? Verdict.Holds : Verdict.Fails, result.Verdict);
        Assert.InRange(result.Evidence!.Run!.Steps.Count, 1, mostSteps);
    }

    [Fact]
    public void A_lure_leads_to_a_value_that_chance_would_not_reach()
    {
        LoadedModel model = LoadedModel.Parse("""
            agent P[i in 0..9] { var n : 0..40 = 0; action up when n < 40 { n = n + 1; } action reset[j in 0..3] { n = 0; } }
            spec low: G F P[0].n + P[1].n + P[2].n < 110;
            """);
        Formula formula = model.Model.Specs[0].Formula;
        var compiled = new CompiledModel(model.Model);
        using var graph = new StateGraph(compiled, hasEvents: true, new Budget());
        var space = new LocalGraph(graph, new LocalAtoms(compiled, SpecProfile.Of(formula)), selector: null);
        bool Refutes(DiveOrder order) => Enumerable.Range(0, 6)
            .Any(seed => new LocalCheck(space, formula, graph.Budget).Run(new Dive(space, seed, order, 30_000, isThorough: true)) == false);
        Assert.Equal((false, true), (Refutes(DiveOrder.Random), Refutes(DiveOrder.Lured)));
    }

    [Fact]
    public void A_long_lasso_from_a_part_of_the_graph_gives_way_to_a_short_one()
    {
        var options = new LoadOptions { Constants = new Dictionary<string, string> { ["N"] = "100" } };
        RunResult result = Assert.Single(Only(
            LoadedModel.Load(Paths.Example("philosophers.iis"), options).WithSpecs(["fed"]), approach => approach.Method == TemporalSearch.Method))!;
        Assert.InRange(result.Evidence!.Run!.Steps.Count, 1, 50);
    }

    [Fact]
    public void The_graph_is_left_unfinished_once_a_part_shows_a_witness()
    {
        var options = new LoadOptions { Constants = new Dictionary<string, string> { ["N"] = "12" } };
        RunResult result = Assert.Single(Only(
            LoadedModel.Load(Paths.Example("filter_lock.iis"), options).WithSpecs([], ["EX Proc[2].level == 1"]),
            approach => approach.Method == TemporalSearch.Method))!;
        Assert.Equal((Verdict.Holds, true), (result.Verdict, result.StoppedEarly));
    }

    [Fact]
    public void Premises_as_pairs_give_the_labels_of_the_reference()
    {
        static Formula Often(Formula operand) => Formulas.Always(Formulas.Eventually(operand));
        foreach (int seed in Seeds.Take(60))
        {
            var random = new RandomGraph(seed);
            Formula[] atoms = [.. random.Model.Specs.Select(spec => spec.Formula)];
            Formula premises = Formulas.And(Formulas.Implies(Often(atoms[0]), Often(atoms[1])), Formulas.Implies(Often(atoms[2]), Often(atoms[3])));
            Formula formula = Formulas.ForAll(Formulas.Implies(premises, seed % 2 == 0 ? Often(atoms[4]) : Formulas.Always(atoms[4])));
            formula = seed % 3 == 0 ? Formulas.ForAll(Formulas.Always(Formulas.Not(premises))) : formula;
            Assert.Equal(2, Premises.Split(formula.Children[0], truth: false)!.Value.Pairs.Length);

            var reference = new ReferenceChecker(random.Model);
            using StateGraph graph = Graphs.Whole(random.Model);
            StateSet labelled = Labeller.Fair(new Structure(graph, isWhole: true)).Surely(formula, true);
            Assert.Equal(reference.StatesOf(formula), reference.Space.States.Select(state => labelled[graph.Find(graph.Compiled.Layout.Pack(state))]));
            Assert.Equal(reference.Holds(formula), Graphs.Decide(graph, formula)!.Holds);
        }
    }

    [Theory]
    [InlineData("G F P.x == 9", Verdict.Holds)]
    [InlineData("G F P.x == 10", Verdict.Fails)]
    public void Eight_premises_make_no_large_automaton(string conclusion, Verdict verdict)
    {
        LoadedModel model = LoadedModel.Parse($$"""
            agent P { var x : 0..16 = 0; action go[j in 0..16] { x = j; } }
            spec streett: forall(i in 1..8: G F P.x == i -> G F P.x == i + 8) -> (G F P.x == 1 -> {{conclusion}});
            """);
        Assert.Equal(verdict, Assert.Single(Only(model, approach => approach.Method == TemporalSearch.Method))!.Verdict);
    }

    private static RunResult?[] Alone(LoadedModel model, bool isReduced) =>
        Only(model, approach => approach.Method == LocalSearch.Method && approach.Reduction != Reduction.None == isReduced);

    private static RunResult?[] Only(LoadedModel model, Func<Approach, bool> isKept) => Job.Open(
        model,
        new CheckOptions { Engine = Engine.Explicit, Threads = 1, MaximumMemory = 4L << 30 },
        job => Scheduler.Run(job, current =>
        {
            Plan plan = Planner.Check(current);
            return plan with { Approaches = [.. plan.Approaches.Where(isKept)] };
        }),
        CancellationToken.None);
}
