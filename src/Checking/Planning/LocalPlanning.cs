namespace ExplicitCheck.Checking;

/// <summary>Where a search on the fly joins the one that builds the whole graph.</summary>
internal static class LocalPlanning
{
    private const string Why = "a part of the space may settle the spec";

    private static readonly Approach Unreduced =
        new(LocalSearch.Method, Engine.Explicit) { Share = new Share(Burst: 0.3, Rate: 0.08), Rival = "the whole graph" };

    public static bool Allows(Job job, SpecProfile spec) =>
        job.Options is { IsFree: true, Symmetry: false }
        && LocalCheck.Supports(job.Model, spec) && Game.Of(job.Model, spec) is null;

    /// <summary>A reduction makes proofs smaller, but slows each step and hides short cycles, so both are tried.</summary>
    public static IEnumerable<(Approach Approach, Assignment Assignment, string WhyReduction, string WhySearch)> For(
        Job job, Assignment assignment, ReductionPlan reducer)
    {
        var profile = SpecProfile.Of(assignment.Spec);
        if (!Allows(job, profile))
        {
            yield break;
        }

        yield return (Unreduced, assignment with { Reducer = null }, "a run is found sooner without one", Why);
        if (reducer.NeedsGraph)
        {
            yield return (Unreduced with { Reduction = reducer.Kind }, assignment with { Reducer = reducer }, "it keeps the runs, up to stuttering", Why);
        }
        else if (Stuttering.IsCandidate(profile.Formula))
        {
            yield return (Unreduced with { Reduction = Reduction.Stubborn }, assignment with { Reducer = null },
                "the spec may ignore stuttering in spite of its X; that is tested first, and if not, this search leaves it", Why);
        }
    }
}
