namespace ExplicitCheck.Checking;

/// <summary>Finds a shortest plan from an initial state to a goal, or shows that there is none.</summary>
internal static class PlanSolver
{
    /// <summary>The model with the goal as its only spec, in which place a format adapts its states to it.</summary>
    /// <param name="text">Null for the file's own goal.</param>
    /// <exception cref="InputException">There is no goal, or it is no condition on one state.</exception>
    public static LoadedModel WithGoal(LoadedModel loaded, string? text)
    {
        Spec goal = (text is null ? loaded.File.Goal : loaded.File.ReadGoal(text))
            ?? throw new InputException(loaded.Model.Position.Error("this model has no goal of its own; give one with --goal") with { LineText = "" });
        Model model = loaded.File.WithSpecs(loaded.Model, [goal]);
        DeepStack.Run(() => PuzzleSearch.ConditionOf(model, model.Specs[0]));
        return new LoadedModel(loaded.File, model);
    }

    /// <param name="loaded">What <see cref="WithGoal"/> returned.</param>
    /// <exception cref="ModelFaultException">A state nearer to the start than the goal does something undefined.</exception>
    public static Solution Solve(LoadedModel loaded, CheckOptions options, PuzzleOptions symbolic, CancellationToken cancellation = default) =>
        Job.Open(loaded, options, cancellation: cancellation, work: job =>
        {
            RunResult run = Scheduler.Run(job, current => Planner.Solve(current, symbolic))[0]!;
            bool? isSolvable = run.Verdict == Verdict.Unknown ? null : run.Verdict == Verdict.Holds;
            return new Solution(run.Engine, isSolvable, run.Plan, run.States, run.Nodes, run.Reason, job.Budget.Elapsed);
        });
}
