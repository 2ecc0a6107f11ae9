namespace ExplicitCheck.Checking;

/// <summary>Searches in a graph that keep out of some states. Bans nest, and are lifted in reverse order.</summary>
internal sealed class Detours(StateGraph graph)
{
    private readonly bool[] isBanned = new bool[graph.Count];
    private readonly List<int> bans = [];
    private readonly long[] seenIn = new long[graph.Count];
    private readonly int[] parents = new int[graph.Count], queue = new int[graph.Count];
    private long search;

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
        (seenIn[start], queue[0]) = (++search, start);
        for (int head = 0, tail = 1; head < tail; head++)
        {
            foreach (int target in graph.Successors(queue[head]))
            {
                if (!isBanned[target] && seenIn[target] != search)
                {
                    (seenIn[target], parents[target], queue[tail++]) = (search, queue[head], target);
                    if (isGoal(target))
                    {
                        return PathBack(start, target);
                    }
                }
            }
        }

        return null;
    }

    /// <summary>The states of a path from <see cref="Path"/> that no other way from its start to a goal avoids.</summary>
    public List<int> Unavoidable(List<int> path, Predicate<int> isGoal)
    {
        Dictionary<int, int> places = path.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        List<int> unavoidable = [];
        search++;

        // The furthest place on the path that the states before this one reach beside it. Another goal lies beyond its end.
        for (int place = 0, furthest = 0, tail = 0; place < path.Count && furthest < path.Count; place++)
        {
            if (furthest == place)
            {
                unavoidable.Add(path[place]);
            }

            for (queue[tail++] = path[place]; tail > 0;)
            {
                foreach (int target in graph.Successors(queue[--tail]))
                {
                    if (places.TryGetValue(target, out int at))
                    {
                        furthest = Math.Max(furthest, at);
                    }
                    else if (!isBanned[target] && seenIn[target] != search)
                    {
                        (seenIn[target], queue[tail++]) = (search, target);
                        furthest = isGoal(target) ? path.Count : furthest;
                    }
                }
            }
        }

        return unavoidable;
    }

    private List<int> PathBack(int start, int end)
    {
        List<int> path = [end];
        while (path[^1] != start)
        {
            path.Add(parents[path[^1]]);
        }

        path.Reverse();
        return path;
    }
}
