using ExplicitCheck.Explicit;

namespace ExplicitCheck.Por;

/// <summary>Keeps every run up to stuttering, once the search adds C2. With single events it keeps the tree of runs too.</summary>
/// <param name="isSingle">C4, and the paper's choice: one event or all. See branching_choice.iis.</param>
internal class RunSelector(ModelAnalysis analysis, StateLayout layout, EventRoles roles, bool isSingle) : Selector(analysis, layout, roles.Unfair)
{
    private readonly ulong[] seeds = Seeds(analysis, roles);

    protected EventRoles Roles => roles;

    /// <summary>A set starts from an invisible event, so a run that shows nothing more is kept. See idle_for_ever.iis.</summary>
    public static ulong[] Seeds(ModelAnalysis analysis, EventRoles roles) =>
        Bits.Neither(roles.Unfair, analysis.Waived.HasFlag(Rules.InvisibleKept) ? roles.Unfair : roles.VisibleBits);

    protected override void Choose() => TrySeeds(seeds, isSingle ? 2 : int.MaxValue);

    /// <summary>A set that fires a visible event holds them all, so that they keep their order.</summary>
    protected override bool Complete() => Analysis.Waived.HasFlag(Rules.VisibleOrder) || !Set.HasEnabled(roles.VisibleBits) || Set.Grow(roles.Visible);

    protected override Cause? CauseOf(int @event) => roles.CauseOf(@event);
}
