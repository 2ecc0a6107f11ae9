using ExplicitCheck.Checking;
using ExplicitCheck.Models;

namespace ExplicitCheck;

/// <summary>
/// Checks models. Work that meets a limit or is cancelled ends as <see cref="Verdict.Unknown"/> or as an incomplete
/// exploration, and throws nothing.
/// </summary>
public static class Checker
{
    /// <summary>Checks each spec. A search may stop once its specs are settled.</summary>
    /// <exception cref="ModelFaultException">A reachable state does something undefined.</exception>
    /// <exception cref="InputException">The checkpoint is damaged, in use, or of another run.</exception>
    public static IReadOnlyList<SpecResult> Check(LoadedModel model, CheckOptions? options = null, CancellationToken cancellation = default) =>
        Run<IReadOnlyList<SpecResult>>(
            model,
            options,
            isCheck: true,
            job => [.. job.Model.Specs.Zip(ModelReview.Around(job, model.File, Engines.Check), (spec, run) => new SpecResult(spec.Name, spec.Text, WarnedIfEmpty(job, run)))],
            unknown => [.. model.Model.Specs.Select(spec => new SpecResult(spec.Name, spec.Text, unknown))],
            cancellation);

    /// <summary>Counts the whole, unreduced state space.</summary>
    /// <exception cref="ModelFaultException">A reachable state does something undefined.</exception>
    /// <exception cref="InputException">The checkpoint is damaged, in use, or of another run.</exception>
    public static Exploration Explore(LoadedModel model, CheckOptions? options = null, CancellationToken cancellation = default) =>
        Run(model?.WithSpecs([])!, options, isCheck: false, Engines.Explore, unknown => new Exploration { Engine = unknown.Engine, Reason = unknown.Reason }, cancellation);

    /// <summary>Checks each spec without reduction, with each reduction and with decision diagrams. The limits apply to each run by itself.</summary>
    /// <exception cref="ModelFaultException">A reachable state does something undefined.</exception>
    public static IReadOnlyList<Comparison> Compare(LoadedModel model, CheckOptions? options = null, CancellationToken cancellation = default) =>
        Run(
            model,
            options is null ? null : options with { Checkpoint = null },
            isCheck: true,
            Comparisons.Of,
            unknown => [.. model.Model.Specs.Select(spec => new Comparison(spec.Name, spec.Text, [unknown]))],
            cancellation);

    /// <summary>Gives up at a limit that no engine deals with: a net that turns out to be unbounded.</summary>
    private static T Run<T>(LoadedModel model, CheckOptions? options, bool isCheck, Func<Job, T> work, Func<RunResult, T> giveUp, CancellationToken cancellation)
        where T : class
    {
        try
        {
            ArgumentNullException.ThrowIfNull(model);
            return options?.Checkpoint is null
                ? Job.Run(model, options, work, cancellation)
                : Checkpoint.Around(model.Model, isCheck ? model.Model.Specs : null, options, saving => Job.Run(model, saving, work, cancellation));
        }
        catch (LimitException limit)
        {
            return giveUp(new RunResult { Engine = options?.Engine == Engine.Bdd ? Engine.Bdd : Engine.Explicit, Reduction = Reduction.None, Reason = limit.Message });
        }
    }

    private static RunResult WarnedIfEmpty(Job job, RunResult run) => run is { Verdict: Verdict.Holds, States.IsZero: true } && job.Model.InitialConditions.Count > 0
        ? run with { Warnings = [.. run.Warnings, "the model has no initial state, so every spec holds"] }
        : run;
}
