namespace ExplicitCheck.Checking;

/// <summary>Searches in a graph that keep out of some states. Bans nest, and are lifted in reverse order.</summary>
internal sealed class Detours(StateGraph graph)
{
    private readonly bool[] isBanned = new bool[graph.Count];
    private readonly List<int> bans = [];
    private readonly PathTree tree = new(graph.Count, graph.Budget);

    /// <summary>What to give <see cref="LiftTo"/> to come back to the present bans.</summary>
    public int Mark => bans.Count;

    public bool IsBanned(int state) => isBanned[state];

    public void Ban(params IEnumerable<int> states)
    {
        foreach (int state in states.Where(state => !isBanned[state]))
        {
            isBanned[state] = true;
            bans.Add(state);
        }
    }

    public void LiftTo(int mark)
    {
        for (; bans.Count > mark; bans.RemoveAt(bans.Count - 1))
        {
            isBanned[bans[^1]] = false;
        }
    }

    /// <summary>A shortest path of at least one step to a goal, with both its ends; null if there is none.</summary>
    public List<int>? Path(int start, Predicate<int> isGoal)
    {
        graph.Budget.Poll();
        return tree.From([start]).Search(graph.Successors, (_, target) => !isBanned[target], isGoal) is >= 0 and int end ? tree.PathTo(end) : null;
    }

    /// <summary>The states of a path from <see cref="Path"/> that no other way from its start to a goal avoids.</summary>
    public List<int> Unavoidable(List<int> path, Predicate<int> isGoal)
    {
        Dictionary<int, int> places = path.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        List<int> unavoidable = [];
        tree.From([]);

        // The furthest place on the path that the states before this one reach beside it. Another goal lies beyond its end.
        for (int place = 0, furthest = 0; place < path.Count && furthest < path.Count; place++)
        {
            if (furthest == place)
            {
                unavoidable.Add(path[place]);
            }

            for (tree.Add(path[place], path[place]); tree.TryNext(out int state);)
            {
                foreach (int target in graph.Successors(state))
                {
                    if (places.TryGetValue(target, out int at))
                    {
                        furthest = Math.Max(furthest, at);
                    }
                    else if (!isBanned[target] && tree.Add(state, target) && isGoal(target))
                    {
                        furthest = path.Count;
                    }
                }
            }
        }

        return unavoidable;
    }
}
