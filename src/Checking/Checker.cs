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
    public static IReadOnlyList<SpecResult> Check(LoadedModel model, CheckOptions? options = null, CancellationToken cancellation = default) =>
        Job.Run<IReadOnlyList<SpecResult>>(
            model,
            options,
            job => [.. job.Model.Specs.Zip(Engines.Check(job), (spec, run) => new SpecResult(spec.Name, spec.Text, run))],
            cancellation);

    /// <summary>Counts the whole, unreduced state space.</summary>
    /// <exception cref="ModelFaultException">A reachable state does something undefined.</exception>
    public static Exploration Explore(LoadedModel model, CheckOptions? options = null, CancellationToken cancellation = default) =>
        Job.Run(model, options, Engines.Explore, cancellation);

    /// <summary>Checks each spec without reduction, with each reduction and with decision diagrams. The limits apply to each run by itself.</summary>
    /// <exception cref="ModelFaultException">A reachable state does something undefined.</exception>
    public static IReadOnlyList<Comparison> Compare(LoadedModel model, CheckOptions? options = null, CancellationToken cancellation = default) =>
        Job.Run(model, options, Comparisons.Of, cancellation);
}
