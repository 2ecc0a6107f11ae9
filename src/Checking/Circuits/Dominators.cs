namespace ExplicitCheck.Checking;

/// <summary>For each state of a graph whose one initial state is 0: a shortest path to it, and the states that every path to it passes.</summary>
internal sealed class Dominators
{
    private readonly int[] parents, depths, nearest;

    /// <summary>Starts from the breadth-first tree and lifts each state to the common ancestor of its predecessors (Cooper, Harvey and Kennedy).</summary>
    public Dominators(StateGraph graph)
    {
        PathTree tree = new PathTree(graph.Count, graph.Budget).From([0]);
        tree.Search(graph.Successors);
        graph.Budget.Require(3L * sizeof(int) * graph.Count);
        (parents, depths) = (new int[graph.Count], new int[graph.Count]);
        foreach (int state in tree.States.Skip(1))
        {
            (parents[state], depths[state]) = (tree.ParentOf(state), depths[tree.ParentOf(state)] + 1);
        }

        nearest = [.. parents];
        for (bool hasChanged = true; hasChanged;)
        {
            hasChanged = false;
            foreach (int state in tree.States)
            {
                graph.Budget.Poll();
                foreach (int target in graph.Successors(state))
                {
                    int common = Common(nearest[target], state);
                    hasChanged |= common != nearest[target];
                    nearest[target] = common;
                }
            }
        }
    }

    /// <summary>Whether every path to the second state passes the first. A state dominates itself.</summary>
    public bool Dominates(int first, int second)
    {
        while (depths[second] > depths[first])
        {
            second = nearest[second];
        }

        return first == second;
    }

    /// <summary>From the state back to the initial one.</summary>
    public IEnumerable<int> Of(int state) => Climb(state, nearest);

    /// <summary>From the state back to the initial one.</summary>
    public IEnumerable<int> ShortestPathTo(int state) => Climb(state, parents);

    private static IEnumerable<int> Climb(int state, int[] above)
    {
        for (; state != 0; state = above[state])
        {
            yield return state;
        }

        yield return 0;
    }

    private int Common(int a, int b)
    {
        while (a != b)
        {
            (a, b) = depths[a] > depths[b] ? (nearest[a], b) : (a, nearest[b]);
        }

        return a;
    }
}
