namespace ExplicitCheck.Por;

/// <summary>Strong stubborn sets that keep every run up to stuttering, once the search adds C2.</summary>
internal class StubbornSelector(ModelAnalysis analysis, CompiledModel compiled, EventRoles roles) : Selector(analysis, compiled, roles.Unfair)
{
    private readonly ulong[] seeds = Seeds(analysis, roles);

    protected EventRoles Roles => roles;

    protected virtual int TooMany => int.MaxValue;

    /// <summary>A set starts from an invisible event, so a run that shows nothing more is kept. See idle_for_ever.iis.</summary>
    public static ulong[] Seeds(ModelAnalysis analysis, EventRoles roles) =>
        Bits.Neither(roles.Unfair, analysis.Waived.HasFlag(Rules.InvisibleKept) ? roles.Unfair : roles.VisibleBits);

    protected override void Choose() => TrySeeds(seeds, TooMany);

    /// <summary>A set that fires a visible event holds them all, so that they keep their order.</summary>
    protected override bool Complete() => Analysis.Waived.HasFlag(Rules.VisibleOrder) || !Set.HasEnabled(roles.VisibleBits) || Set.Grow(roles.Visible);

    protected override Cause? CauseOf(int @event) => roles.CauseOf(@event);
}
