using ExplicitCheck.Explicit;
using ExplicitCheck.Models;

namespace ExplicitCheck.Por;

/// <summary>
/// DFS-POR of Lomuscio, Penczek and Qu, with its two stacks. Its selector must pick one event or all: with larger sets a cross edge
/// could close a cycle that is never on the stack.
/// </summary>
/// <param name="onCycle">Told of each state that C2 is about to expand; null if C2 is waived.</param>
internal sealed class DepthFirstReduction(StateGraph graph, IEventSelector selector, Action<int>? onCycle) : IGraphSearch
{
    private const int StepsPerPoll = 4096;

    /// <summary>The paper's Stack1: the current path.</summary>
    private readonly Stack<Frame> path = new();

    /// <summary>The paper's Stack2: the depths on the path at which a state is fully expanded.</summary>
    private readonly Stack<int> fullDepths = new([0]);

    private readonly Successors successors = new(graph.Compiled, recordsEvents: true, graph.Budget);
    private readonly ulong[] words = new ulong[graph.Compiled.Layout.Words];
    private readonly ulong[] chosen = new ulong[(graph.Model.Events.Count + 63) / 64];
    private readonly int[] targets = new int[graph.Model.Events.Count];

    /// <summary>Each state's depth on the path; 0 if it is not on it.</summary>
    private int[] depths = [];
    private int nextInitial;
    private int steps;

    public StateGraph Graph => graph;

    public bool Run(long untilStates = long.MaxValue)
    {
        while (graph.Count < untilStates && !IsFinished())
        {
            if (++steps % StepsPerPoll == 0)
            {
                graph.Budget.Poll();
            }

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
        graph.Read(state, words);
        try
        {
            successors.Generate(words);
        }
        catch (FaultException fault)
        {
            throw graph.WithRun(new StateFaultException(state, fault));
        }

        int enabled = successors.Count;
        if (!fully && enabled > 1)
        {
            Bits.Fill(chosen, successors.Events);
            selector.Select(words, chosen);
            successors.Keep(0, chosen);
        }

        for (int i = 0; i < successors.Count; i++)
        {
            targets[i] = graph.Add(successors[i], out _);
        }

        graph.SetEdges(state, targets.AsSpan(0, successors.Count), successors.Events, successors.Count == enabled ? Expansion.Full : Expansion.Reduced);
        if (depths.Length < graph.Count)
        {
            int length = (int)Math.Min(2L * graph.Count, Array.MaxLength);
            graph.Budget.Require((long)length * sizeof(int));
            Array.Resize(ref depths, length);
        }

        path.Push(new Frame(state, 0, successors.Count));
        depths[state] = path.Count;
        if (successors.Count == enabled)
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
