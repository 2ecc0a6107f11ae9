using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Por;

namespace ExplicitCheck.Checking;

/// <summary>Plans a search for each spec, and runs those that are alike as one.</summary>
/// <param name="isWhole">Whether to build each space whole, and give each its own time, so that the runs compare.</param>
internal sealed class ExplicitChecker(Job job, bool isWhole)
{
    private bool? hasOneInitialState;

    /// <summary>A result for each spec.</summary>
    /// <param name="isWanted">Given a spec's place and the reduction that it would get. The result of a run that is not wanted is null.</param>
    public RunResult?[] Check(IReadOnlyList<Spec> specs, Reduction asked, Func<int, Reduction, bool> isWanted)
    {
        var results = new RunResult?[specs.Count];
        var assignments = new Assignment?[specs.Count];
        RenewIfWhole();
        job.Budget.Phase = "planning";
        ReductionPlanner? planner = null;
        for (int i = 0; i < specs.Count; i++)
        {
            try
            {
                job.Budget.Poll();
                IReadOnlyList<ReachabilityQuestion>? questions = ReachabilityQuestion.Of(job.Model, SpecProfile.Of(specs[i]), HasOneInitialState);
                if (questions is null && (job.Options.Host is null ? GraphCheck.Unsupported(job.Model, SpecProfile.Of(specs[i])) : ISearchHost.NoGraph) is string reason)
                {
                    results[i] = Unknown(reason);
                    continue;
                }

                planner ??= new ReductionPlanner(job.Compiled, job.Budget) { IsPaced = job.Options is { Audit: false, Host: null } && !isWhole };
                ReductionPlan plan = planner.Plan(SpecProfile.Of(specs[i]), asked, job.Options.Explain);
                plan = plan.NeedsGraph && job.Options.Host is not null ? new ReductionPlan(job.Compiled, ISearchHost.NoProviso) : plan;
                Game? game = plan.Kind == Reduction.None ? Game.Of(job.Model, SpecProfile.Of(specs[i])) : null;
                assignments[i] = isWanted(i, plan.Kind) ? new Assignment(specs[i], plan, plan.NeedsGraph ? null : questions) { Game = game } : null;
            }
            catch (LimitException limit)
            {
                results[i] = Unknown(limit.Message);
            }
        }

        Run([.. assignments.OfType<Assignment>()]);
        return [.. results.Zip(assignments, (result, assignment) => result ?? assignment?.Result)];
    }

    public IReadOnlyList<RunResult> Check(IReadOnlyList<Spec> specs, Reduction asked) => Check(specs, asked, (_, _) => true)!;

    private static RunResult Unknown(string reason) => new() { Engine = Engine.Explicit, Reduction = Reduction.None, Reason = reason };

    /// <summary>Searches without edges go first and apart: they are quicker, and fit in memory where a graph may not.</summary>
    private void Run(List<Assignment> assignments)
    {
        foreach (IGrouping<object, Assignment> group in assignments.Where(assignment => assignment.Questions is not null).GroupBy(assignment => (object)assignment.Plan.Key))
        {
            RenewIfWhole();
            using SharedSearch search = job.Options.Host?.Search(job, [.. group]) ?? new InvariantSearch(job, [.. group], isWhole);
            search.Run();
        }

        // A checkpoint cannot hold a search that forgets its layers.
        if (job.Options.Checkpoint is null && assignments.FindAll(assignment => assignment.Game is not null) is [_, ..] games && Grading.Of(job.Compiled) is Grading grading)
        {
            RenewIfWhole();
            using var search = new LayeredSearch(job, games, grading, isWhole);
            search.Run();
        }

        foreach (IGrouping<object, Assignment> group in assignments.Where(assignment => assignment is { Questions: null, IsOpen: true }).GroupBy(assignment => (object)assignment.Plan.Key))
        {
            RenewIfWhole();
            using var search = new TemporalSearch(job, [.. group], isWhole);
            search.Run();
        }
    }

    private void RenewIfWhole()
    {
        if (isWhole)
        {
            job.Budget.RestartClock();
        }
    }

    private bool HasOneInitialState() => hasOneInitialState ??= InitialStates.Of(job.Model, job.Budget.Poll).Take(2).Count() == 1;
}
