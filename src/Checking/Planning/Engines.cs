using ExplicitCheck.Models;

namespace ExplicitCheck.Checking;

/// <summary>Hands a job to the engine that its options ask for, or to both.</summary>
internal static class Engines
{
    /// <summary>With so many bits left open at the start, the initial states alone may be too many to list.</summary>
    private const int ManyOpenBits = 28;

    /// <summary>A result for each of the model's specs.</summary>
    public static IReadOnlyList<RunResult> Check(Job job)
    {
        bool needsExplicit = job.Options is { Audit: true } or { Symmetry: true } or { Explain: true } or { Reduction: not (Reduction.Auto or Reduction.None) };
        if (job.Options.Engine != Engine.Auto || needsExplicit)
        {
            return CheckWithOne(job);
        }

        var (first, second) = Race.Run(job, Favourite(job.Model), CheckWithOne, results => results.All(result => result.Verdict != Verdict.Unknown));
        return second is null ? first : [.. first.Zip(second, Better)];
    }

    public static Exploration Explore(Job job)
    {
        if (job.Options.Engine != Engine.Auto || job.Options.Symmetry)
        {
            return ExploreWithOne(job);
        }

        var (first, second) = Race.Run(job, Favourite(job.Model), ExploreWithOne, result => result.IsComplete);
        return first.IsComplete || second is not { IsComplete: true } ? first : second with { Reason = Change(first.Engine, first.Reason), Elapsed = job.Budget.Elapsed };
    }

    public static Engine Favourite(Model model) =>
        model.IsSynchronous || model.Variables.Where(variable => variable.Initial is null).Sum(variable => (long)variable.Domain.Bits) >= ManyOpenBits
            ? Engine.Bdd
            : Engine.Explicit;

    private static IReadOnlyList<RunResult> CheckWithOne(Job job) => job.Options.Symmetry ? SymmetricChecker.Check(job, CheckSpecs) : CheckSpecs(job, job.Model.Specs);

    private static IReadOnlyList<RunResult> CheckSpecs(Job job, IReadOnlyList<Spec> specs) => job.Options.Engine == Engine.Bdd
        ? SymbolicChecker.Check(job.Model, specs, job.Options, job.Budget)
        : new ExplicitChecker(job, isWhole: false).Check(specs, job.Options.Reduction);

    private static Exploration ExploreWithOne(Job job) => job.Options.Symmetry ? SymmetricChecker.Explore(job, Count) : Count(job);

    private static Exploration Count(Job job) =>
        job.Options.Engine == Engine.Bdd ? SymbolicChecker.Explore(job.Model, job.Options, job.Budget) : ExplicitExplorer.Explore(job);

    private static RunResult Better(RunResult first, RunResult second) =>
        second.Verdict == Verdict.Unknown || first.Verdict == second.Verdict ? first
        : first.Verdict != Verdict.Unknown ? throw new InternalErrorException("The two engines disagree.")
        : second with { Reason = Change(first.Engine, first.Reason) + (second.Reason is null ? "" : $"; {second.Reason}") };

    public static string Change(Engine from, string? why) =>
        $"the {(from == Engine.Bdd ? "BDD" : "explicit")} engine was tried first, but "
        + (why is null || why.Contains("interrupted", StringComparison.Ordinal) ? "this one finished before it" : $"gave up: {why}");
}
