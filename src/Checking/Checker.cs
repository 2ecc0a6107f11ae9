using ExplicitCheck.Checking;

namespace ExplicitCheck;

/// <summary>
/// Checks models. Work that meets a limit or is cancelled ends as <see cref="Verdict.Unknown"/> or as an incomplete
/// exploration, and throws nothing.
/// </summary>
public static class Checker
{
    /// <summary>Checks each spec. A search may stop once its specs are settled.</summary>
    /// <exception cref="ModelFaultException">A reachable state does something undefined.</exception>
    /// <exception cref="InputException">The model has no initial state, or the checkpoint is damaged, in use, or of another run.</exception>
    public static IReadOnlyList<SpecResult> Check(LoadedModel model, CheckOptions? options = null, CancellationToken cancellation = default) =>
        Run<IReadOnlyList<SpecResult>>(model, options, isCheck: true, cancellation: cancellation, work: job =>
        {
            ModelReview? review = ModelReview.Begin(job, model.File);
            Action<SpecResult>? settled = job.Options.Settled;
            IReadOnlyList<RunResult> runs = Checks.Run(job, settled is null ? null : (spec, run) => settled(new SpecResult(spec.Name, spec.Text, run)));
            return [.. job.Model.Specs.Zip(review?.Run(runs) ?? runs, (spec, run) => new SpecResult(spec.Name, spec.Text, WarnedIfEmpty(job, run)))];
        });

    /// <summary>Counts the whole, unreduced state space.</summary>
    /// <exception cref="ModelFaultException">A reachable state does something undefined.</exception>
    /// <exception cref="InputException">The model has no initial state, or the checkpoint is damaged, in use, or of another run.</exception>
    public static Exploration Explore(LoadedModel model, CheckOptions? options = null, CancellationToken cancellation = default) =>
        Run(model?.WithSpecs([])!, options, isCheck: false, job => Exploration.Of(Scheduler.Run(job, Planner.Explore)[0]!, job.Budget.Elapsed), cancellation);

    /// <summary>Checks each spec without reduction, with each reduction and with decision diagrams. The limits apply to each run by itself.</summary>
    /// <exception cref="ModelFaultException">A reachable state does something undefined.</exception>
    public static IReadOnlyList<Comparison> Compare(LoadedModel model, CheckOptions? options = null, CancellationToken cancellation = default) =>
        Job.Open(model, options is null ? null : options with { Checkpoint = null }, Comparisons.Of, cancellation);

    /// <summary>Checks each spec in the one way that the options name, and counts its states as <see cref="Compare"/> does.</summary>
    internal static IReadOnlyList<SpecResult> Measure(LoadedModel model, CheckOptions options, CancellationToken cancellation) =>
        Job.Open<IReadOnlyList<SpecResult>>(model, options, cancellation: cancellation, work: job =>
            [.. Scheduler.Run(job, Planner.Measure).Zip(job.Model.Specs, (run, spec) => new SpecResult(spec.Name, spec.Text, run!))]);

    /// <summary>What <see cref="Check"/> would try first, and the transformations that all of it is under.</summary>
    internal static (Plan Plan, IReadOnlyList<ITransformation> Transformations) PlanOf(
        LoadedModel model, CheckOptions options, CancellationToken cancellation) =>
        Job.Open(model, options, job => (Planner.Check(job), (IReadOnlyList<ITransformation>)job.Transformations), cancellation);

    private static T Run<T>(LoadedModel model, CheckOptions? options, bool isCheck, Func<Job, T> work, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(model);
        using Checkpoint? checkpoint = options?.Checkpoint is null
            ? null
            : Checkpoint.Open(options.Checkpoint, model.Model, isCheck ? model.Model.Specs : null, options.Reduction, options.Notify, options.Waived);
        if (options?.Engine == Engine.Bdd)
        {
            checkpoint?.Notify("the work of the BDD engine cannot be saved, so it starts from the beginning each time");
        }

        return Job.Open(model, options is null ? null : options with { OpenCheckpoint = checkpoint }, work, cancellation);
    }

    private static RunResult WarnedIfEmpty(Job job, RunResult run) =>
        run is { Verdict: Verdict.Holds, States.IsZero: true, StoppedEarly: false } && job.Model.InitialConditions.Count > 0
        ? run with { Warnings = [.. run.Warnings, "the model has no initial state, so every spec holds"] }
        : run;
}
