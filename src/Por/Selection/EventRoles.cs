namespace ExplicitCheck.Por;

/// <summary>Which events a spec keeps from firing early, by the condition that says so.</summary>
internal sealed class EventRoles
{
    private readonly ModelAnalysis analysis;
    private readonly Observations observations;
    private readonly ulong[] changesAtoms;
    private readonly ulong[] changesLocalStates;
    private readonly ulong[] mayDeadlock;

    public EventRoles(ModelAnalysis analysis, Observations observations, Demands demands)
    {
        (this.analysis, this.observations) = (analysis, observations);
        EventSet atoms = Visibility.OfConditions(analysis, observations.Conditions), localStates = Visibility.OfLocalStates(analysis, observations.Knowers);
        EventSet deadlock = observations.SeesDeadlock ? Visibility.OfDeadlock(analysis) : new EventSet([]);
        var moves = new EventSet(analysis.Model.Events.Where(@event => @event.Agents.Any(demands.Players.Contains)).Select(@event => @event.Index));
        (changesAtoms, mayDeadlock) = (Unless(Rules.Invisibility, atoms), Unless(Rules.DeadlockVisible, deadlock));
        changesLocalStates = Unless(Rules.LocalStates, localStates);
        ulong[] isMove = Unless(Rules.LocalStates, moves);
        Unfair = Unless(Rules.FairGroups, Visibility.OfFairGroups(analysis, demands.FairGroups));
        Visible = new EventSet(atoms.Members.Union(localStates.Members).Union(deadlock.Members).Union(moves.Members));
        VisibleBits = new EventSet(Visible.Members.Where(@event => !IsInvisible(@event) || !KeepsLocalStates(@event) || isMove.Has(@event)))
            .ToBits(analysis.Words);
    }

    /// <summary>The events that the spec can see. To waive C3 or CJ lets them fire early, and never lets a search forget them.</summary>
    public EventSet Visible { get; }

    /// <summary>Those of them that C3 or CJ keeps from firing early.</summary>
    public ulong[] VisibleBits { get; }

    /// <summary>The events that may enable a fair group from outside it.</summary>
    public ulong[] Unfair { get; }

    /// <summary>C3: the event changes no atom. See visible_order.iis.</summary>
    public bool IsInvisible(int @event) => !changesAtoms.Has(@event) && !mayDeadlock.Has(@event);

    /// <summary>CJ: the event changes the local state of no agent in J. See knower_moves.iis.</summary>
    public bool KeepsLocalStates(int @event) => !changesLocalStates.Has(@event);

    /// <summary>The condition that keeps an event from firing early, and why; null if there is none.</summary>
    public Cause? CauseOf(int @event)
    {
        string label = analysis.Model.Events[@event].FullName();
        Effect effect = analysis.Effects[@event];
        return changesAtoms.Has(@event) ? new Cause("C3", $"{label} changes {Read()}, which the spec reads")
            : mayDeadlock.Has(@event) ? new Cause("C3", $"{label} may lead to a deadlock")
            : !KeepsLocalStates(@event) ? new Cause("CJ", $"{label} changes what {Knower()} sees")
            : VisibleBits.Has(@event) ? new Cause("CJ", $"a member of the coalition takes part in {label}")
            : Unfair.Has(@event) ? new Cause("fairness", $"{label} may enable another agent that is treated fairly")
            : null;

        Variable? Read() => observations.Conditions.Where(effect.MayChange).SelectMany(Expressions.Reads).FirstOrDefault(effect.Writes.Contains);

        Agent Knower() => observations.Knowers.First(agent => agent.Seen().Terms.Select(FaultConditions.Defined).Any(effect.MayChange));
    }

    private ulong[] Unless(Rules rule, EventSet events) => analysis.Waived.HasFlag(rule) ? new ulong[analysis.Words] : events.ToBits(analysis.Words);
}
