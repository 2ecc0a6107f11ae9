using ExplicitCheck.Checking;
using ExplicitCheck.Models;
using ExplicitCheck.Por;
using ExplicitCheck.Symbolic;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Language;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Symbolic;

/// <summary>The BDD engine against the reference, in all reachable states, with every piece of evidence replayed.</summary>
public class SymbolicAgreementTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    public static TheoryData<string> Families => [.. Family.All.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Families))]
    public void Interleaved_models_get_the_answers_of_the_reference(string family)
    {
        foreach (int seed in Seeds.Take(8))
        {
            string text = RandomCase.From(Family.Named(family), seed).Text;
            Compare(Iis.Read(text), seed, text);
        }
    }

    [Fact]
    public void Synchronous_models_get_the_answers_of_the_reference()
    {
        foreach (int seed in Seeds.Take(60))
        {
            string text = new RandomIspl(seed).Write();
            Compare(LoadedModel.Parse(text, "model.ispl").Model, seed, text);
        }
    }

    [Fact]
    public void Games_with_and_without_layers_get_the_answers_of_the_reference()
    {
        HashSet<bool> hasLayers = [];
        foreach (int seed in Seeds.Take(12))
        {
            string text = RandomGame.Write(seed);
            Model model = Iis.Read(text);
            Compare(model, seed, text);
            using SymbolicSearch search = SymbolicSearch.Of(model, new SymbolicOptions(), new Budget());
            hasLayers.Add(search.Space.Layers is not null);
        }

        Assert.True(hasLayers.Count == 2 || !Seeds.AreMany);
    }

    [Fact]
    public void Coalitions_of_interleaved_agents_get_the_answers_of_the_reference()
    {
        foreach (int seed in Seeds.Take(30))
        {
            string text = RandomCase.From(Family.Named(seed % 2 == 0 ? "rivals" : "cycles"), seed).Model;
            Model model = Iis.Read(text);
            var dice = new Dice(seed);
            Formula Fact() => Test(dice.Pick(model.Variables));
            Formula Test(Variable variable) => new Atom(Expressions.Is(variable, dice.Between(variable.Domain.Low, variable.Domain.High)));
            Formula Can(Formula path) => new Coalition([.. dice.Shuffled(model.Agents).Take(dice.Between(0, 3))], path);
            Formula[] formulas = [Can(new Next(Fact())), Can(Formulas.Eventually(Fact())), Can(Formulas.Always(Formulas.Not(Fact()))),
                Can(new Until(Formulas.Not(Fact()), Can(new Next(Fact()))))];
            Compare(model with { Specs = [.. formulas.Select(formula => new Spec($"{formula}", $"{formula}", formula))] }, seed, text);
        }
    }

    private static void Compare(Model model, int seed, string text) => DeepStack.Run(() =>
    {
        try
        {
            ReferenceChecker? reference = UnlessFault(() => new ReferenceChecker(model));
            CompareSpace(model, reference, new SymbolicOptions { TriesLayers = seed % 2 == 1 });
            CompareSpace(model, reference, new SymbolicOptions { Strategy = (BddStrategy)(1 + (seed % 4)), Threads = 2 + (seed % 3) });
            if (seed % 15 == 7)
            {
                CompareSpace(model, reference, new SymbolicOptions { CollectFrom = 1500 });
            }

            CompareReduced(model, reference);
        }
        catch (Exception failure)
        {
            Assert.Fail($"Seed {seed}: {failure}\n{text}");
        }

        return true;
    });

    private static void CompareSpace(Model model, ReferenceChecker? reference, SymbolicOptions options)
    {
        using SymbolicSearch? search = UnlessFault(() => SymbolicSearch.Of(model, options, new Budget(timeout: Patience)));
        Assert.Equal(reference is null, search is null);
        if (reference is null || search is null)
        {
            return;
        }

        ReachableSpace space = search.Space;
        Assert.Equal((reference.Space.Count, reference.Space.Transitions, reference.Space.Deadlocks),
            ((int)space.Count(space.States), (int)space.CountTransitions(), (int)space.Count(space.Deadlocks)));
        Bdd[] points = [.. reference.Space.States.Select(space.Symbolic.Encoding.SetOf)];
        foreach (Spec spec in model.Specs)
        {
            bool[]? expected = UnlessFault(() => reference.StatesOf(InSingleSteps(spec.Formula)));
            Assert.True((expected is null ? null : reference.Space.HoldsInitially(expected)) == Holds(model, search, spec), spec.Name);
            if (expected is not null && options.Strategy == BddStrategy.Sequential)
            {
                Assert.True(space.Symbolic.Manager.Any(points.Where((_, state) => expected[state])) == new Labelling(space).StatesOf(spec.Formula), spec.Name);
            }
        }
    }

    private static void CompareReduced(Model model, ReferenceChecker? reference)
    {
        var reduction = new StaticReduction(model, new Budget(timeout: Patience));
        foreach (Spec spec in model.Specs)
        {
            if (reduction.Plan(SpecProfile.Of(spec), Reduction.Ample).Urgent is { Count: > 0 } urgent)
            {
                using SymbolicSearch? search =
                    UnlessFault(() => SymbolicSearch.Of(model, new SymbolicOptions { Urgent = urgent }, new Budget(timeout: Patience)));
                bool[]? expected = reference is null ? null : UnlessFault(() => reference.StatesOf(InSingleSteps(spec.Formula)));
                Assert.True((expected is null ? null : reference!.Space.HoldsInitially(expected)) == (search is null ? null : Holds(model, search, spec)),
                    $"{spec.Name}, reduced");
            }
        }
    }

    /// <summary>The reference knows coalitions over X only.</summary>
    private static Formula InSingleSteps(Formula formula) => formula.MapChildren(InSingleSteps) switch
    {
        Coalition { Path: Until until } can =>
            new Fixpoint(true, "V", Formulas.Or(until.Right, Formulas.And(until.Left, can with { Path = new Next(new FixpointVariable("V")) }))),
        Coalition { Path: Release { IsAlways: true } always } can =>
            new Fixpoint(false, "V", Formulas.And(always.Right, can with { Path = new Next(new FixpointVariable("V")) })),
        var other => other,
    };

    private static bool? Holds(Model model, SymbolicSearch search, Spec spec)
    {
        Decision? decision = UnlessFault(() => search.Decide(spec.Formula));
        if (decision is { Holds: false } or { Explanation: not null })
        {
            Assert.Equal(decision.Holds, EvidenceReplay.Publish(model, decision.Explanation!).Holds);
        }

        return decision?.Holds;
    }

    private static T? UnlessFault<T>(Func<T> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (FaultException)
        {
            return null;
        }
    }
}
