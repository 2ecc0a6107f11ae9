namespace ExplicitCheck.Explicit;

/// <summary>A breadth-first search among numbered states, with a shortest path to each that it has found. The caller takes the steps.</summary>
internal sealed class PathTree(int states, Budget budget)
{
    /// <summary>For each state that is found, its predecessor plus one. A root is its own.</summary>
    private readonly int[] before = budget.NewArray<int>(states);

    private readonly Pile<int> found = new(budget);
    private int expanded;

    /// <summary>Nearest first.</summary>
    public IEnumerable<int> States => Enumerable.Range(0, found.Count).Select(place => found[place]);

    public bool Contains(int state) => before[state] != 0;

    public int ParentOf(int state) => before[state] - 1;

    /// <summary>Forgets the last search, at the cost of what it found, and starts another.</summary>
    public PathTree From(IEnumerable<int> roots)
    {
        for (expanded = 0; found.Count > 0;)
        {
            before[found.Pop()] = 0;
        }

        foreach (int root in roots)
        {
            Add(root, root);
        }

        return this;
    }

    /// <summary>Gives the next state to expand. False if none waits.</summary>
    public bool TryNext(out int state)
    {
        budget.PollAt(expanded);
        state = expanded < found.Count ? found[expanded++] : -1;
        return state >= 0;
    }

    /// <summary>True if the target is new.</summary>
    public bool Add(int source, int target)
    {
        if (Contains(target))
        {
            return false;
        }

        before[target] = source + 1;
        found.Push(target);
        return true;
    }

    /// <summary>Searches on until a step finds a goal, and gives that; -1 if none does.</summary>
    /// <param name="admits">Whether to take a step from a source to a target; by default every one is taken.</param>
    public int Search(Func<int, ReadOnlySpan<int>> targetsOf, Func<int, int, bool>? admits = null, Predicate<int>? isGoal = null)
    {
        while (TryNext(out int source))
        {
            foreach (int target in targetsOf(source))
            {
                if (!Contains(target) && admits?.Invoke(source, target) != false && Add(source, target) && isGoal?.Invoke(target) == true)
                {
                    return target;
                }
            }
        }

        return -1;
    }

    /// <summary>From its root to the state.</summary>
    public List<int> PathTo(int state)
    {
        List<int> path = [state];
        while (ParentOf(path[^1]) != path[^1])
        {
            path.Add(ParentOf(path[^1]));
        }

        path.Reverse();
        return path;
    }
}
