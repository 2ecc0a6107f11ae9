namespace ExplicitCheck.Explicit;

/// <summary>Shortens a run by leaving steps out. Each try is walked, so whatever comes out is a run of the model.</summary>
/// <param name="allowance">The work after which it makes do with what it has.</param>
internal abstract class Shortening(Walker walker, Budget budget, long allowance)
{
    private readonly long end = budget.Work + allowance;

    protected Walker Walker => walker;

    protected long[] Start { get; set; } = [];

    protected List<Step> Best { get; set; } = [];

    protected bool HasTime => budget.Work < end;

    /// <summary>Takes those of the steps that are enabled in their turn. True if that makes a shorter run that will do, which is then the best.</summary>
    protected abstract bool Try(IEnumerable<Step> steps);

    protected virtual void SearchNear()
    {
    }

    protected void Improve()
    {
        for (int before = int.MaxValue; Best.Count < before && HasTime;)
        {
            before = Best.Count;
            DropRounds();
            DropGroups(step => step.Event.Agents is [Agent first, ..] ? first : step.Event);
            SearchNear();
            DropGroups(step => step.Event);
            DropParts(() => Best.Count, (from, to) => Best.Take(from).Concat(Best.Skip(to)));
        }
    }

    /// <summary>Leaves out the steps by which agents only come back to values that their own variables had before.</summary>
    private void DropRounds()
    {
        ILookup<int?, Variable> owned = walker.Model.Variables.ToLookup(variable => variable.Owner);
        List<Step>? known = null;
        List<int>[] rounds = [];
        DropParts(Count, (from, to) =>
        {
            HashSet<int> dropped = [.. rounds[from..to].SelectMany(places => places)];
            return Best.Where((_, place) => !dropped.Contains(place));
        });

        int Count() => (known == Best || walker.Model.Agents.Count == 0 ? rounds : rounds = Rounds(known = Best, owned)).Length;
    }

    /// <summary>For each agent that makes rounds, the places of their steps.</summary>
    private List<int>[] Rounds(List<Step> steps, ILookup<int?, Variable> owned)
    {
        Dictionary<Agent, (LoopEraser<int> Way, List<int> Erased)> agents = [];
        walker.Restart(Start);
        foreach ((int place, Step step) in steps.Index().Where(step => step.Item.Event.Index >= 0))
        {
            foreach (Agent agent in step.Event.Agents.Where(agent => !agents.ContainsKey(agent)))
            {
                agents[agent] = (new LoopEraser<int>(HashOf(agent)), []);
            }

            walker.Take(step);
            walker.Forget();
            foreach (Agent agent in step.Event.Agents.Where(agent => owned.Contains(agent.Index)))
            {
                agents[agent].Way.Add(place, HashOf(agent), agents[agent].Erased);
            }
        }

        return [.. agents.OrderBy(agent => agent.Key.Index).Select(agent => agent.Value.Erased).Where(places => places.Count > 0)];

        ulong HashOf(Agent agent)
        {
            walker.State.Spend(40 + (4 * owned[agent.Index].Count()));
            return owned[agent.Index].Aggregate(0UL, (hash, variable) => TrackedState.Mix((long)hash, walker.State.Values[variable.Index]));
        }
    }

    /// <summary>Leaves out all steps of some agents or events.</summary>
    private void DropGroups(Func<Step, object> groupOf)
    {
        List<Step>? known = null;
        object[] groups = [];
        DropParts(Count, (from, to) =>
        {
            HashSet<object> dropped = [.. groups[from..to]];
            return Best.Where(step => step.Event.Index < 0 || !dropped.Contains(groupOf(step)));
        });

        int Count() => (known == Best ? groups : groups = [.. (known = Best).Select(groupOf).Distinct()]).Length;
    }

    /// <summary>Tries to do without all parts, then each half, each quarter, and so on.</summary>
    private void DropParts(Func<int> count, Func<int, int, IEnumerable<Step>> without)
    {
        for (int size = HasTime ? count() : 0; size > 0; size = size == 1 ? 0 : (size + 1) / 2)
        {
            for (int from = 0; HasTime && from < count();)
            {
                walker.State.Spend(12L * Best.Count);
                from += Try(without(from, Math.Min(from + size, count()))) ? 0 : size;
            }
        }
    }
}
