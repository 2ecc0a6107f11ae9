namespace ExplicitCheck.Por;

/// <summary>What the threads of a <see cref="GoalSelector"/> share: the goals, the faults, and the events that may fire early.</summary>
internal sealed class Steering
{
    public Steering(ModelAnalysis analysis, Goals goals, Demands demands)
    {
        IReadOnlyList<Formula> each = goals.Each;
        Expression[] atomFaults = analysis.Waived.HasFlag(Rules.AtomFaults) ? [] : Observations.FaultsOf(demands.Evaluated);
        Goals = [.. each.Select(goal => Goal.Of(analysis, goal))];
        Faults = [.. Goal.OfFaults(analysis), .. atomFaults.Select(fault => Goal.Of(analysis, new Atom(fault)))];
        Roles = goals.NeedOneStateEach ? null : new EventRoles(analysis, Observations.Of(SpecProfile.Of(goals.Asked)), demands);
        StopsAtGoal = analysis.Waived.HasFlag(Rules.PastTheGoal) && !goals.AreEverywhere;
        Harmful = Roles?.VisibleBits ?? MayLeave(analysis, each).ToBits(analysis.Words);

        // A step that changes nothing reaches nothing, but it does tell a state from a deadlock.
        Changing = demands.Evaluated.ReadsDeadlock ? null : analysis.Changing;

        // Where only deadlocks matter any event will do, and none need be known to make progress.
        bool needsProgress = Faults.Length > 0 || !each.All(goal => goal is Deadlock) || Roles is not null;
        ulong[] curing = Visibility.OfFalling(analysis, atomFaults).ToBits(analysis.Words);
        int[] candidates = [.. Enumerable.Range(0, analysis.EventCount).Where(@event => !curing.Has(@event) && (Faults.Length > 0 || !Harmful.Has(@event)))];
        bool mustEnd = needsProgress && !analysis.Waived.HasFlag(Rules.Proviso);
        Progressing = (mustEnd ? Termination.Among(analysis, candidates, Harmful.Has, Changing) : new EventSet(candidates)).ToBits(analysis.Words);
        Harmless = Progressing.Complement().Neither(Harmful);
        Keys = Faults.Length > 0 ? Progressing : curing.Complement();
    }

    public Goal[] Goals { get; }

    public Goal[] Faults { get; }

    /// <summary>See <see cref="ModelAnalysis.Changing"/>. Null if every step counts.</summary>
    public Condition?[]? Changing { get; }

    /// <summary>Null if one state of each goal is enough.</summary>
    public EventRoles? Roles { get; }

    /// <summary>Only by a waiver. Where every state is a goal, there is no premise to stop at.</summary>
    public bool StopsAtGoal { get; }

    /// <summary>The events that may turn a state that matters into one that cannot stand in for it.</summary>
    public ulong[] Harmful { get; }

    /// <summary>Events that hide no fault, and that no run fires alone for ever.</summary>
    public ulong[] Progressing { get; }

    /// <summary>Any stubborn set with one of these enabled loses nothing.</summary>
    public ulong[] Harmless { get; }

    /// <summary>Any stubborn set with one of these enabled loses no fault.</summary>
    public ulong[] Keys { get; }

    private static EventSet MayLeave(ModelAnalysis analysis, IReadOnlyList<Formula> goals)
    {
        Formula[] parts = [.. goals.SelectMany(Formulas.Descendants)];
        IEnumerable<Atom> atoms = analysis.Waived.HasFlag(Rules.Invisibility) ? [] : parts.OfType<Atom>();
        EventSet falling = Visibility.OfFalling(analysis, atoms.Select(atom => atom.Condition).Distinct());
        return Array.Exists(parts, part => part is Negation) && !analysis.Waived.HasFlag(Rules.DeadlockVisible)
            ? new EventSet(falling.Members.Union(Visibility.OfDeadlock(analysis).Members))
            : falling;
    }
}
