using ExplicitCheck.Explicit;

namespace ExplicitCheck.Por;

/// <summary>The ample sets of DFS-POR: one event or all. That is C4, so they keep the tree of runs too. See branching_choice.iis.</summary>
internal sealed class AmpleSelector(ModelAnalysis analysis, StateLayout layout, EventRoles roles) : StubbornSelector(analysis, layout, roles)
{
    protected override int TooMany => 2;
}
