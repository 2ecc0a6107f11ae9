namespace ExplicitCheck.Por;

/// <summary>
/// What linear time without fair groups needs on a cycle: not every event, but a stubborn set with all the visible ones, steered to
/// every fault. It keeps what the <see cref="StubbornSelector"/> chose, so no state loses its way in.
/// </summary>
internal sealed class CycleSelector(ModelAnalysis analysis, CompiledModel compiled, EventRoles roles, Goal[] faults)
    : StubbornSelector(analysis, compiled, roles)
{
    protected override void Choose()
    {
        int enabled = BestCount;
        base.Choose();
        Set.LiftBars();
        Set.Restart(enabled);
        bool isSmaller = true;
        foreach (int @event in Best)
        {
            isSmaller = isSmaller && Set.Grow(@event);
        }

        BestCount = enabled;
        if (isSmaller && Set.Grow(Roles.Visible) && Goal.SteerToFaults(Set, faults))
        {
            KeepSet();
        }
    }
}
