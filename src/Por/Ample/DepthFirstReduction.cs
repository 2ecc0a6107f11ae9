namespace ExplicitCheck.Por;

/// <summary>
/// DFS-POR of Lomuscio, Penczek and Qu, with its two stacks. Its selector must pick one event or all: with larger sets a cross edge
/// could close a cycle that is never on the stack.
/// </summary>
/// <param name="onCycle">Told of each state that C2 is about to expand; null if C2 is waived.</param>
internal sealed class DepthFirstReduction(StateGraph graph, IEventSelector selector, Action<int>? onCycle) : IGraphSearch
{
    /// <summary>Their Stack1: the current path.</summary>
    private readonly Stack<Frame> path = new();

    /// <summary>Their Stack2: the depths on the path at which a state is fully expanded.</summary>
    private readonly Stack<int> fullDepths = new([0]);

    private readonly Expander expander = graph.NewExpander(selector);

    /// <summary>Each state's depth on the path; 0 if it is not on it.</summary>
    private int[] depths = [];
    private int nextInitial;

    public StateGraph Graph => graph;

    public bool Run(long untilStates = long.MaxValue)
    {
        while (graph.Count < untilStates && !IsFinished())
        {
            if (!path.TryPop(out Frame top))
            {
                Visit(nextInitial++);
            }
            else if (top.Edge < top.Edges)
            {
                path.Push(top with { Edge = top.Edge + 1 });
                Visit(graph.Successors(top.State)[top.Edge]);
            }
            else
            {
                Leave(top.State);
            }
        }

        return IsFinished();
    }

    private bool IsFinished() => path.Count == 0 && nextInitial == graph.InitialCount;

    /// <summary>C2: each cycle has a fully expanded state. See ignoring.iis.</summary>
    private bool ClosesCycleWithoutFullState(int state) => depths[state] > fullDepths.Peek();

    private void Visit(int state)
    {
        if (graph.ExpansionOf(state) == Expansion.Pending)
        {
            Enter(state, fully: false);
        }
        else if (onCycle is not null && ClosesCycleWithoutFullState(state))
        {
            onCycle(state);
            Enter(state, fully: true);
        }
    }

    private void Enter(int state, bool fully)
    {
        graph.Expand(state, expander, fully);
        if (depths.Length < graph.Count)
        {
            int length = (int)Math.Min(2L * graph.Count, Array.MaxLength);
            graph.Budget.Require((long)length * sizeof(int));
            Array.Resize(ref depths, length);
        }

        path.Push(new Frame(state, 0, graph.Successors(state).Length));
        depths[state] = path.Count;
        if (graph.ExpansionOf(state) == Expansion.Full)
        {
            fullDepths.Push(path.Count);
        }
    }

    private void Leave(int state)
    {
        depths[state] = 0;
        if (fullDepths.Peek() > path.Count)
        {
            fullDepths.Pop();
        }
    }

    private readonly record struct Frame(int State, int Edge, int Edges);
}
