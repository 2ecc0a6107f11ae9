using System.Numerics;
using ExplicitCheck.Models;
using ExplicitCheck.Por;
using ExplicitCheck.Symbolic;

namespace ExplicitCheck.Checking;

/// <summary>Runs the BDD engine, and puts its answers into the library's terms.</summary>
internal static class SymbolicChecker
{
    /// <summary>A result for each spec. Specs with the same reduction share a state space.</summary>
    public static IReadOnlyList<RunResult> Check(Model model, IReadOnlyList<Spec> specs, CheckOptions options, Budget budget) => KernelThread.Run(() =>
    {
        var results = new RunResult[specs.Count];
        var reductions = new StaticReduction(model, budget);
        List<(int Index, StaticPlan Plan)> planned = [];
        for (int i = 0; i < specs.Count; i++)
        {
            results[i] = new RunResult { Engine = Engine.Bdd, Reduction = Reduction.None, Reason = Labelling.Unsupported(model, SpecProfile.Of(specs[i])) };
            planned.AddRange(results[i].Reason is null ? [(i, reductions.Plan(SpecProfile.Of(specs[i]), options.Reduction))] : []);
        }

        foreach (var sharing in planned.GroupBy(spec => spec.Plan.Urgent))
        {
            using var space = new SharedSpace(model, OptionsOf(options) with { Urgent = sharing.Key }, budget);
            foreach ((int index, StaticPlan plan) in sharing)
            {
                results[index] = space.Decide(specs[index], plan);
            }
        }

        return results;
    });

    public static Exploration Explore(Model model, CheckOptions options, Budget budget) => KernelThread.Run(() =>
    {
        TimeSpan started = budget.Elapsed;
        var result = new Exploration { Engine = Engine.Bdd };
        try
        {
            using var search = SymbolicSearch.Of(model, OptionsOf(options), budget);
            result = result with { States = search.Space.Count(search.Space.States) };
            result = result with { Deadlocks = search.Space.Count(search.Space.Deadlocks) };
            result = result with { Transitions = search.Space.CountTransitions(), IsComplete = true };
        }
        catch (LimitException limit)
        {
            result = result with { Reason = limit.Message };
        }

        return result with { Elapsed = budget.Elapsed - started };
    });

    private static SymbolicOptions OptionsOf(CheckOptions options) => new() { Strategy = options.BddStrategy, Threads = options.Threads };

    /// <summary>One state space with its counts, or the limit that it met.</summary>
    private sealed class SharedSpace : IDisposable
    {
        private readonly Model model;
        private readonly Budget budget;
        private readonly SymbolicSearch? search;
        private readonly RunResult common = new() { Engine = Engine.Bdd };

        public SharedSpace(Model model, SymbolicOptions options, Budget budget)
        {
            (this.model, this.budget) = (model, budget);
            TimeSpan started = budget.Elapsed;
            try
            {
                search = SymbolicSearch.Of(model, options, budget);
                ReachableSpace space = search.Space;
                common = common with { States = space.Count(space.States), Nodes = space.States.Size() };
                budget.States = (long)BigInteger.Min(common.States, long.MaxValue);
                common = common with { Transitions = space.CountTransitions() };
            }
            catch (LimitException limit)
            {
                common = common with { Reason = limit.Message };
            }

            common = common with { Elapsed = budget.Elapsed - started };
        }

        public RunResult Decide(Spec spec, StaticPlan plan)
        {
            TimeSpan started = budget.Elapsed;
            RunResult result = common with { Reduction = plan.Urgent.Count > 0 ? Reduction.Ample : Reduction.None };
            try
            {
                result = common.Reason is null ? Decided(result, spec, plan) : result;
            }
            catch (LimitException limit)
            {
                result = result with { Reason = limit.Message };
            }

            return result with { Elapsed = common.Elapsed + (budget.Elapsed - started) };
        }

        public void Dispose() => search?.Dispose();

        private RunResult Decided(RunResult result, Spec spec, StaticPlan plan)
        {
            budget.Phase = $"checking {spec.Name} with decision diagrams";
            Decision decision = search!.Decide(spec.Formula);
            Justification shown = Justification.Of(model, decision, budget);
            string[] reasons = [.. new[] { plan.Reason, search.Unshared(spec.Formula) }.OfType<string>()];
            return result with
            {
                Verdict = decision.Holds ? Verdict.Holds : Verdict.Fails,
                Evidence = shown.Evidence,
                Warnings = shown.Warnings,
                Reason = reasons.Length == 0 ? null : string.Join("; ", reasons),
            };
        }
    }
}
