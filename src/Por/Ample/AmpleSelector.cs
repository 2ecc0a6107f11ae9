namespace ExplicitCheck.Por;

/// <summary>The ample sets of DFS-POR: one event or all. That is C4, so they keep the tree of runs too. See branching_choice.iis.</summary>
internal sealed class AmpleSelector(ModelAnalysis analysis, CompiledModel compiled, EventRoles roles) : StubbornSelector(analysis, compiled, roles)
{
    protected override int TooMany => 2;
}
