namespace ExplicitCheck.Por;

/// <summary>Audits a reduction that must keep runs, or the tree of runs.</summary>
internal sealed class RunAudit : Audit
{
    private readonly Demands demands;
    private readonly bool[] changesAtoms;
    private readonly bool[] changesLocalStates;
    private readonly (FairGroup Group, bool[] IsEnabledBy)[] groups;

    /// <summary>The reduced states that put nothing visible off, where that is all that C2 is for.</summary>
    private readonly HashSet<int> settled = [];

    public RunAudit(StateGraph reduced, FullSpace space, Demands demands)
        : base(reduced, space)
    {
        this.demands = demands;
        Observations observations = Observations.Of(demands.Evaluated);
        changesAtoms = space.ChangingAtoms(observations);
        changesLocalStates =
            [.. space.ChangingLocalStates(observations).Zip(reduced.Model.Events, (changes, @event) => changes || @event.Agents.Any(demands.Players.Contains))];
        groups = [.. demands.FairGroups.Select(group => (group, Enabling(space, group)))];
    }

    protected override Breach? CheckSet(int[] states)
    {
        int state = InFull[states[0]];
        int[] chosen = Region.Chosen, visible = Array.FindAll(chosen, IsVisible);
        if (chosen.Length == 0)
        {
            return BreachAt(state, "C0", "is empty though a step is enabled", [Space.Graph.Events(state)[0]]);
        }

        if (chosen.Length > 1 && demands.Preservation == Preservation.BranchingTime)
        {
            return BreachAt(state, "C4", "is neither one event nor all, and the formula can see when the choice is made", []);
        }

        if (visible.Length == chosen.Length)
        {
            return BreachAt(state, ConditionOf(visible[0]), $"has no invisible event: {Name(visible[0])} can change {Seen(visible[0])}", [visible[0]]);
        }

        foreach (FullSpace.Edge step in visible.Length > 0 ? Region.Edges.Where(step => IsVisible(step.Event)) : [])
        {
            return BreachIn(step, ConditionOf(visible[0]), $"fires {Name(visible[0])} ahead of {Name(step.Event)}, and the formula can see both");
        }

        if (demands.Preservation != Preservation.BranchingTime && groups.Length == 0)
        {
            PathTree exposed = Region.Reaching(other => Region.EdgesFrom(other).Any(step => IsVisible(step.Event)));
            settled.UnionWith(states.Where(own => !exposed.Contains(InFull[own])));
        }

        return groups.SelectMany(fair => chosen.Where(@event => fair.IsEnabledBy[@event])
            .Select(@event => BreachAt(
                state, "fairness", $"fires {Name(@event)} early, which can enable {fair.Group.Name} and so make a fair run unfair", [@event])))
                    .FirstOrDefault();
    }

    /// <summary>C2: peels off the reduced states that no other leads to. Any that remain lie on a cycle or behind one.</summary>
    protected override Breach? CheckProgress()
    {
        int[] states = [.. Enumerable.Range(0, Reduced.Count).Where(IsReduced)], entering = new int[Reduced.Count];
        foreach (int target in states.SelectMany(ReducedSuccessors))
        {
            entering[target]++;
        }

        var free = new Stack<int>(states.Where(state => entering[state] == 0));
        while (free.TryPop(out int state))
        {
            foreach (int target in ReducedSuccessors(state).Where(target => --entering[target] == 0))
            {
                free.Push(target);
            }
        }

        Dictionary<int, int> before = [];
        foreach (int state in states.Where(state => entering[state] > 0))
        {
            Array.ForEach(ReducedSuccessors(state), target => before[target] = state);
        }

        return before.Count == 0 ? null : Cycle(before);
    }

    private static bool[] Enabling(FullSpace space, FairGroup group)
    {
        HashSet<int> members = [.. group.Events.Select(member => member.Index)];
        bool[] isEnabled = [.. Enumerable.Range(0, space.Graph.Count).Select(state => space.Graph.Events(state).ToArray().Any(members.Contains))];
        return space.EventsThat((source, target) => !isEnabled[source] && isEnabled[target]);
    }

    private Breach Cycle(Dictionary<int, int> before)
    {
        int start = before.Keys.First();
        for (HashSet<int> seen = []; seen.Add(start);)
        {
            start = before[start];
        }

        List<int> events = [];
        for (int state = start; events.Count == 0 || state != start; state = before[state])
        {
            events.Add(Reduced.Events(before[state])[Reduced.Successors(before[state]).IndexOf(state)]);
        }

        events.Reverse();
        Region.Explore([], Reduced.Events(start).ToArray());
        Breach breach = BreachAt(InFull[start], "C2", "starts a cycle on which no state is fully expanded", events);
        return breach with { Offending = breach.Offending with { LoopStart = 0 } };
    }

    private bool IsReduced(int state) => Reduced.ExpansionOf(state) == Expansion.Reduced && !settled.Contains(state);

    private int[] ReducedSuccessors(int state) => Array.FindAll(Reduced.Successors(state).ToArray(), IsReduced);

    private bool IsVisible(int @event) => changesAtoms[@event] || changesLocalStates[@event];

    private string ConditionOf(int @event) => changesAtoms[@event] ? "C3" : "CJ";

    private string Seen(int @event) => changesAtoms[@event] ? "an atom" : "the local state of an agent that the formula names";
}
