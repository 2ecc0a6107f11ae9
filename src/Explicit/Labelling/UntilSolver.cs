namespace ExplicitCheck.Explicit;

/// <summary>
/// Finds the states from which some run, or every run, stays in one set until it reaches another. Most edges lead to later states,
/// so a few sweeps from the last state to the first often suffice. What they leave is spread backwards, in time linear in the edges.
/// A pending state has no runs, so there "some" is false and "every" is true. <see cref="ProductSearch"/> is its plain twin.
/// </summary>
internal sealed class UntilSolver
{
    private const int UsualSweeps = 3;

    /// <summary>Once one state in so many waits, going through them in the order in which they lie is quicker.</summary>
    private const int OrderedShare = 1024;

    private readonly Structure structure;
    private readonly StateGraph graph;
    private readonly bool isUniversal;

    /// <summary>The states that may yet turn out to reach the goal.</summary>
    private readonly StateSet open;

    private readonly StateSet reached;
    private int work;

    private UntilSolver(Structure structure, StateSet through, StateSet goal, bool isUniversal) =>
        (this.structure, graph, this.isUniversal, open, reached) = (structure, structure.Graph, isUniversal, through.And(goal.Complement()), goal.Copy());

    public static StateSet Solve(Structure structure, StateSet through, StateSet goal, bool isUniversal, int sweeps = UsualSweeps)
    {
        var solver = new UntilSolver(structure, through, goal, isUniversal);
        for (; sweeps > 0; sweeps--)
        {
            if (solver.Sweep())
            {
                return solver.reached;
            }
        }

        solver.Spread();
        return solver.reached;
    }

    /// <summary>True if another sweep would add nothing.</summary>
    private bool Sweep()
    {
        bool hasAdded = false, hasLookedBack = false;
        for (int state = open.Previous(graph.Count - 1); state >= 0; state = open.Previous(state - 1))
        {
            graph.Budget.PollAt(work++);
            bool isReached = isUniversal, looksBack = false;
            foreach (int target in graph.NextStates(state, in state))
            {
                looksBack |= target < state;
                if (reached[target] != isUniversal)
                {
                    isReached = !isUniversal;
                    break;
                }
            }

            if (isReached)
            {
                reached.Add(state);
                open.Remove(state);
            }

            hasAdded |= isReached;
            hasLookedBack |= looksBack && !isReached;
        }

        return !hasAdded || !hasLookedBack;
    }

    private void Spread()
    {
        // For each open state, how many more of its successors must be reached. The others count down from zero, and never meet it.
        int[] missing = graph.Budget.NewArray<int>(graph.Count);
        StateSet due = StateSet.Where(graph, state => open[state] && (missing[state] = Missing(state)) == 0);
        Adjacency predecessors = structure.Predecessors;
        var passed = new Pile<int>(graph.Budget);
        do
        {
            for (; passed.Count > 0; passed.Count--)
            {
                due.Add(passed.Top);
            }

            for (int state = due.Previous(graph.Count - 1); state >= 0; state = due.Previous(state - 1))
            {
                due.Remove(state);
                Reach(state, dueBelow: state);
            }

            while (passed.Count > 0 && passed.Count <= graph.Count / OrderedShare)
            {
                Reach(passed.Pop(), dueBelow: 0);
            }
        }
        while (passed.Count > 0);

        void Reach(int state, int dueBelow)
        {
            graph.Budget.PollAt(work++);
            reached.Add(state);
            foreach (int source in predecessors[state])
            {
                if (--missing[source] != 0)
                {
                    continue;
                }

                if (source < dueBelow)
                {
                    due.Add(source);
                }
                else
                {
                    passed.Push(source);
                }
            }
        }
    }

    private int Missing(int state)
    {
        ReadOnlySpan<int> targets = graph.NextStates(state, in state);
        int outside = 0;
        foreach (int target in targets)
        {
            outside += reached[target] ? 0 : 1;
        }

        return isUniversal ? outside : outside == targets.Length ? 1 : 0;
    }
}
