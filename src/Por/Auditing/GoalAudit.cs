namespace ExplicitCheck.Por;

/// <summary>
/// Audits a reduction that must keep states reachable. A set is exposed if a state that matters can be reached without any of its
/// events. From each exposed set, harmless steps must lead to one that is not.
/// </summary>
internal sealed class GoalAudit : Audit
{
    private readonly Aim[] aims;

    public GoalAudit(StateGraph reduced, FullSpace space, Goals goals)
        : base(reduced, space, skipsSelfLoops: true)
    {
        StateSet[] each = [.. goals.Each.Select(space.Satisfying)];
        if (goals.NeedOneStateEach)
        {
            aims = [.. each.Select(isGoal => new Aim(isGoal, space.EventsThat((source, target) => isGoal[source] && !isGoal[target]), ChangesAtoms: null))];
            return;
        }

        Observations observations = Observations.Of(SpecProfile.Of(goals.Asked));
        bool[] changesAtoms = space.ChangingAtoms(observations);
        bool[] visible = [.. changesAtoms.Zip(space.ChangingLocalStates(observations), (atoms, localStates) => atoms || localStates)];
        aims = [new Aim(each.Aggregate(StateSet.None(space.Graph), (any, goal) => any.Or(goal)), visible, changesAtoms)];
    }

    protected override Breach? CheckSet(int[] states)
    {
        foreach (Aim aim in aims)
        {
            foreach (IGrouping<bool, int> part in states.GroupBy(state => aim.IsGoal[InFull[state]]))
            {
                PathTree? reaching = part.Key && aim.ChangesAtoms is null ? null : Region.Reaching(state => Loses(aim, part.Key, state));
                aim.Exposed.UnionWith(part.Where(state => reaching?.Contains(InFull[state]) == true));
            }
        }

        return null;
    }

    protected override Breach? CheckProgress() => aims.Select(CheckProgress).FirstOrDefault(breach => breach is not null);

    private Breach? CheckProgress(Aim aim)
    {
        ILookup<int, int> entering =
            aim.Exposed.SelectMany(state => HarmlessSuccessors(aim, state).Select(target => (state, target))).ToLookup(step => step.target, step => step.state);
        PathTree covered = new PathTree(Reduced.Count, Reduced.Budget).From(entering.Select(steps => steps.Key).Except(aim.Exposed));
        covered.Search(state => entering[state].ToArray());
        aim.Exposed.RemoveWhere(covered.Contains);
        return aim.Exposed.Count == 0 ? null : Describe(aim, aim.Exposed.MinBy(state => HarmlessSuccessors(aim, state).Any() ? 1 : 0));
    }

    private Breach Describe(Aim aim, int state)
    {
        int[] chosen = Reduced.Events(state).ToArray();
        bool fromGoal = aim.IsGoal[InFull[state]];
        Region.Explore([InFull[state]], chosen);
        int lost = Region.States.First(other => Loses(aim, fromGoal, other));
        List<int> events = Region.WayTo(lost).Events;
        events.AddRange(Region.EdgesFrom(lost).Select(step => step.Event).Where(@event => fromGoal && aim.IsHarmful[@event]).Take(1));
        return HarmlessSuccessors(aim, state).Any()
            ? BreachAt(InFull[state], "C2", "and those after it put off for ever a run that matters to the formula", events)
            : BreachAt(
                InFull[state],
                chosen.Length == 0 ? "goal" : aim.ChangesAtoms is null || aim.ChangesAtoms[chosen[0]] ? "C3" : "CJ",
                "leaves out a run that matters to the formula, and has no invisible event",
                events);
    }

    /// <summary>From a goal state it is a visible step that matters; from elsewhere, a goal state.</summary>
    private bool Loses(Aim aim, bool fromGoal, int state) => fromGoal ? Region.EdgesFrom(state).Any(step => aim.IsHarmful[step.Event]) : aim.IsGoal[state];

    private IEnumerable<int> HarmlessSuccessors(Aim aim, int state) =>
        Reduced.Successors(state).ToArray().Where((_, edge) => !aim.IsHarmful[Reduced.Events(state)[edge]]);

    /// <param name="ChangesAtoms">Null if one goal state is enough.</param>
    private sealed record Aim(StateSet IsGoal, bool[] IsHarmful, bool[]? ChangesAtoms)
    {
        public HashSet<int> Exposed { get; } = [];
    }
}
