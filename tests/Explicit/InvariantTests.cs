using ExplicitCheck.Checking;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Language;
using ExplicitCheck.Tests.Library;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Explicit;

/// <summary>The search without edges against the naive reference.</summary>
public class InvariantTests
{
    [Fact]
    public void Whatever_is_settled_at_any_level_is_right_and_replays()
    {
        int early = 0, decided = 0;
        foreach (int seed in Seeds.Take(50))
        {
            Model model = Iis.Read(RandomCase.From(Family.Named(seed % 2 == 0 ? "knowers" : "starts"), seed).Model);
            var random = new Random(seed);
            var reference = new ReferenceChecker(model);
            Dictionary<Formula, IReadOnlyList<ReachabilityQuestion>?> specs = [];
            while (specs.Count < 8)
            {
                Formula spec = Spec(model, random, depth: 1);
                specs[spec] = ReachabilityQuestion.Of(model, SpecProfile.Of(spec), () => reference.Space.InitialCount == 1);
            }

            using var check = new InvariantCheck(
                new CompiledModel(model), [.. specs.Values.SelectMany(questions => questions ?? [])], new Budget(), threads: 1);
            do
            {
                check.Advance();
                InvariantAnswers answers = check.Answers();
                foreach (Formula spec in specs.Keys.Where(spec => specs[spec] is not null))
                {
                    Decision? decision = answers.Decide(spec);
                    Assert.True(decision is null ? !check.Search.IsFinished : decision.Holds == reference.Holds(spec), $"seed {seed}: {spec}");
                    Assert.True(decision?.Explanation is null || EvidenceReplay.Publish(model, decision.Explanation).Holds == decision.Holds);
                    early += decision is not null && !check.Search.IsFinished ? 1 : 0;
                    decided += check.Search.IsFinished ? 1 : 0;
                }
            }
            while (!check.Search.IsFinished);
        }

        Assert.True(!Seeds.AreMany || (early > 150 && decided > 150), $"{early} early, {decided} in all");
    }

    [Fact]
    public void A_large_search_stops_at_a_shortest_counterexample_and_says_so()
    {
        RunResult run = Examples.Load("tgc", 30).Check("G !(Train[1].at == away && Train[2].at == tunnel)");

        Assert.Equal((Verdict.Fails, 3), (run.Verdict, run.Evidence!.Run!.Steps.Count));
        Assert.Contains("stopped at the first counterexample", run.Reason);
    }

    [Fact]
    public void A_large_search_stops_once_knowledge_is_refuted()
    {
        RunResult run = Examples.Load("tgc", 30).Check("G (Train[1].at == away -> K(Train[1], Train[2].at != tunnel))");

        Assert.Equal(Verdict.Fails, run.Verdict);
        Assert.Contains(run.Evidence!.Children, child => child.LookAlikes.Count == 1);
    }

    [Fact]
    public void Ignorance_that_shows_only_late_is_not_taken_for_knowledge()
    {
        RunResult run = Examples.Load("tgc", 15).Check("G (Train[1].at == away -> !K(Train[1], exists(j in 2..N: Train[j].at != away)))");

        Assert.Equal((Verdict.Holds, 17 << 14), (run.Verdict, run.States));
    }

    [Fact]
    public void What_only_one_initial_state_reaches_is_not_possible_from_all() =>
        Assert.Equal(Verdict.Fails, LoadedModel.Parse("agent P { var b : bool; action stay; }").Check("EF P.b").Verdict);

    private static Formula Spec(Model model, Random random, int depth) => random.Next(depth == 0 ? 3 : 6) switch
    {
        0 => Formulas.ForAll(Formulas.Always(Formulas.Implies(Fact(model, random, 0), Fact(model, random, 3)))),
        1 => Formulas.Exists(Formulas.Eventually(Formulas.And(Fact(model, random, 0), Fact(model, random, 3)))),
        2 => Formulas.ForAll(Formulas.And(Formulas.Always(Fact(model, random, 2)), Formulas.Not(Formulas.Eventually(Fact(model, random, 2))))),
        3 => Formulas.Not(Spec(model, random, depth - 1)),
        4 => Formulas.And(Spec(model, random, depth - 1), Spec(model, random, depth - 1)),
        _ => Formulas.Or(Spec(model, random, depth - 1), Spec(model, random, depth - 1)),
    };

    private static Formula Fact(Model model, Random random, int depth)
    {
        Variable variable = model.Variables[random.Next(model.Variables.Count)];
        return random.Next(depth == 0 ? 2 : 10) switch
        {
            0 => new Atom(Expressions.Is(variable, variable.Domain.Low + random.Next(2))),
            1 => new Negation(new Atom(Expressions.Is(variable, variable.Domain.High))),
            2 => Formulas.Or(new Deadlock(), Operand()),
            3 => Formulas.Not(Operand()),
            4 => Formulas.Or(Operand(), Operand()),
            5 => new Equivalence(Operand(), Operand()),
            6 => Formulas.Knows(model.Agents[variable.Owner ?? 0], Operand()),
            _ => new Knowledge((KnowledgeKind)random.Next(3), [.. model.Agents.Where((_, i) => i == 0 || random.Next(2) == 0)], Operand()),
        };

        Formula Operand() => Fact(model, random, depth - 1);
    }
}
