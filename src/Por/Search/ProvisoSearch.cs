namespace ExplicitCheck.Por;

/// <summary>
/// Builds a reduced graph on all cores, and meets C2 afterwards: it expands a state on each cycle of reduced states, and searches on
/// from there. Old reduced states lead only to old states, so each round need look at the new ones alone.
/// </summary>
/// <param name="onCycle">Told of each state that C2 is about to expand.</param>
/// <param name="widener">Chooses for those states; null to expand them fully.</param>
internal sealed class ProvisoSearch(GraphSearch search, Action<int> onCycle, IEventSelector? widener) : IGraphSearch
{
    private readonly Stack<(int State, int Edge)> path = new();
    private Expander? expander;
    private int acyclicBelow;
    private int entered;

    private enum Colour : byte
    {
        Unseen,
        OnPath,
        Done,
    }

    public StateGraph Graph => search.Graph;

    public bool Run(long untilStates = long.MaxValue)
    {
        while (search.Run(untilStates))
        {
            if (acyclicBelow == Graph.Count)
            {
                return true;
            }

            List<int> cuts = CutCycles();
            acyclicBelow = Graph.Count;
            cuts.ForEach(onCycle);
            cuts.ForEach(state => Graph.Expand(state, expander ??= Graph.NewExpander(widener)));
        }

        return false;
    }

    /// <summary>C2: every cycle has a back edge in a depth-first search, and each back edge gets an expanded state at one end.</summary>
    private List<int> CutCycles()
    {
        Colour[] colours = Graph.Budget.NewArray<Colour>(Graph.Count - acyclicBelow);
        List<int> cuts = [];
        for (int root = acyclicBelow; root < Graph.Count; root++)
        {
            Enter(root, colours);
            while (path.TryPop(out (int State, int Edge) top))
            {
                // A state that has been cut is done: no cycle through it matters any more.
                if (colours[top.State - acyclicBelow] == Colour.Done || top.Edge == Graph.Successors(top.State).Length)
                {
                    colours[top.State - acyclicBelow] = Colour.Done;
                    continue;
                }

                path.Push((top.State, top.Edge + 1));
                int target = Graph.Successors(top.State)[top.Edge];
                if (target >= acyclicBelow && colours[target - acyclicBelow] == Colour.OnPath)
                {
                    colours[target - acyclicBelow] = Colour.Done;
                    cuts.Add(target);
                }
                else
                {
                    Enter(target, colours);
                }
            }
        }

        return cuts;
    }

    private void Enter(int state, Colour[] colours)
    {
        if (state >= acyclicBelow && colours[state - acyclicBelow] == Colour.Unseen && Graph.ExpansionOf(state) == Expansion.Reduced)
        {
            colours[state - acyclicBelow] = Colour.OnPath;
            path.Push((state, 0));
            Graph.Budget.PollAt(entered++);
        }
    }
}
