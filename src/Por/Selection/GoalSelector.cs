using System.Numerics;

namespace ExplicitCheck.Por;

/// <summary>
/// Keeps the goals and the faults reachable, with no proviso. A set is either steered, so that every run to a goal needs one of its
/// members, which can then fire first; or it fires a harmless event, which cannot go on for ever.
/// </summary>
internal sealed class GoalSelector(ModelAnalysis analysis, CompiledModel compiled, Steering steering)
    : Selector(analysis, compiled, new ulong[analysis.Words], steering.Changing)
{
    /// <summary>A steered set would often do without the condition that is waived, and so hide what it is for.</summary>
    private readonly bool prefersHarmless = (analysis.Waived & (Rules.Independence | Rules.Proviso | Rules.Invisibility | Rules.LocalStates)) != 0;

    protected override void Choose()
    {
        if (prefersHarmless && FindsHarmless())
        {
            return;
        }

        Set.Restart(BestCount);
        bool needsEnabled = false, isSteered = SteerToGoals(ref needsEnabled);

        // If nothing enabled is needed on the way to a goal, then no set can lose one but a deadlock, and that needs just any member.
        ulong[] seeds = isSteered && Set.Count == 0 ? steering.Keys : steering.Harmless;
        if (isSteered && (!needsEnabled || Set.Count > 0 || Set.Grow(FirstEnabled()))
            && (Set.HasEnabled(steering.Progressing) || Goal.SteerToFaults(Set, steering.Faults)))
        {
            KeepSet();
        }

        TrySeeds(seeds);
    }

    protected override Cause? CauseOf(int @event) => steering.Roles?.CauseOf(@event) ?? (
        steering.Harmful.Has(@event) ? new Cause("C3", $"{Analysis.Model.Events[@event].FullName()} may leave the states that the spec asks about")
        : steering.Harmless.Has(@event) ? null
        : new Cause("C2", $"{Analysis.Model.Events[@event].FullName()} may lie on a cycle"));

    private bool FindsHarmless()
    {
        int enabled = BestCount;
        TrySeeds(steering.Harmless);
        Set.LiftBars();
        return BestCount < enabled;
    }

    private bool SteerToGoals(ref bool needsEnabled)
    {
        foreach (Goal goal in steering.Goals)
        {
            if (!(goal.Cost(Set) == Goal.Reached ? SteerPastGoal() : goal.Steer(Set, ref needsEnabled)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Any other state that matters looks different from this one, so a visible event lies on the way. See past_the_goal.iis.</summary>
    private bool SteerPastGoal() => steering.Roles is null || steering.StopsAtGoal || Set.Grow(steering.Roles.Visible);

    private int FirstEnabled()
    {
        int word = Set.Enabled.IndexOfAnyExcept(0UL);
        return (word << 6) + BitOperations.TrailingZeroCount(Set.Enabled[word]);
    }
}
