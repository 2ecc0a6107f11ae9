using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>Numbered states and the steps between them, whole or reduced. The initial states come first. Any thread may read it while no search runs.</summary>
internal sealed class StateGraph : IDisposable
{
    private readonly EdgeStore.Writer writer;
    private readonly List<Expander> expanders = [];
    private long givenTransitions;
    private int expandedBelow;

    public StateGraph(CompiledModel compiled, bool hasEvents, Budget budget, int threads = 1)
    {
        (Compiled, Budget, Threads) = (compiled, budget, threads);
        Store = new StateStore(compiled.Layout, hasNumbers: true, budget, threads);
        Edges = new EdgeStore(hasEvents, budget);
        writer = new EdgeStore.Writer(Edges);
        try
        {
            BreadthFirst.AddInitialStates(compiled, Store, budget);
            AdmitStates();
        }
        catch
        {
            Dispose();
            throw;
        }

        InitialCount = Count;
    }

    public CompiledModel Compiled { get; }

    public Model Model => Compiled.Model;

    public Budget Budget { get; }

    public int Threads { get; }

    public bool HasEvents => Edges.HasEvents;

    public StateStore Store { get; }

    public EdgeStore Edges { get; }

    public int Count { get; private set; }

    public int InitialCount { get; }

    public long Transitions => givenTransitions + expanders.Sum(expander => expander.Transitions);

    /// <summary>Whether no state is pending.</summary>
    public bool IsComplete
    {
        get
        {
            while (expandedBelow < Count && ExpansionOf(expandedBelow) != Expansion.Pending)
            {
                expandedBelow++;
            }

            return expandedBelow == Count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Successors(int state) => Edges.Targets(state);

    /// <summary>The event of each of <see cref="Successors"/>, if the graph has events.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Events(int state) => Edges.Events(state);

    public Expansion ExpansionOf(int state) => Edges.ExpansionOf(state);

    public bool IsDeadlock(int state) => Successors(state).IsEmpty && ExpansionOf(state) == Expansion.Full;

    public void Read(int state, Span<ulong> words) => Store.Read(state, words);

    public long[] Values(int state) => Store.Values(state);

    /// <summary>The state's number, or -1.</summary>
    public int Find(ReadOnlySpan<ulong> words) => Store.Find(words);

    public Expander NewExpander(IEventSelector? selector)
    {
        expanders.Add(new Expander(Compiled, Store, Budget, selector, edges: Edges));
        return expanders[^1];
    }

    /// <summary>Expands one state, anew if it is reduced, while no other thread searches. A fault comes with its run.</summary>
    public void Expand(int state, Expander expander, bool fully = false)
    {
        try
        {
            expander.Expand(state, state + 1, fully, skips: Expansion.Full);
        }
        catch (StateFaultException met)
        {
            throw WithRun(met);
        }

        Store.Tree.Tidy();
        AdmitStates();
    }

    /// <summary>Replaces a state's edges, for a search of one thread.</summary>
    public void SetEdges(int state, ReadOnlySpan<int> targets, ReadOnlySpan<int> events, Expansion expansion)
    {
        givenTransitions += targets.Length - Successors(state).Length;
        writer.Write(state, targets, events, expansion);
    }

    /// <summary>Makes the states that a search has put in <see cref="Store"/> a part of the graph.</summary>
    public void AdmitStates()
    {
        Edges.EnsureStates(Store.Count);
        Budget.States = Count = (int)Store.Count;
    }

    /// <summary>For each condition, a bit for each state. A fault comes with its run.</summary>
    public ulong[][] Evaluate(IReadOnlyList<Expression> conditions)
    {
        try
        {
            return StateScan.Evaluate(this, conditions);
        }
        catch (StateFaultException met)
        {
            throw WithRun(met);
        }
    }

    /// <summary>For each state a number below <paramref name="count"/>, equal for states that agree on the view. A fault comes with its run.</summary>
    public int[] Classes(View view, out int count)
    {
        try
        {
            return StateScan.Classes(this, new Projection(Compiled, view), out count);
        }
        catch (StateFaultException met)
        {
            throw WithRun(met);
        }
    }

    /// <summary>A shortest path in the graph from an initial state.</summary>
    public int[] PathTo(int state)
    {
        // Each entry is the predecessor plus one, and an initial state is its own.
        Budget.Require(2L * sizeof(int) * Count);
        int[] before = new int[Count], queue = new int[Count];
        int tail = 0;
        for (; tail < InitialCount; tail++)
        {
            (before[tail], queue[tail]) = (tail + 1, tail);
        }

        for (int head = 0; before[state] == 0; head++)
        {
            foreach (int target in head < tail ? Successors(queue[head]) : throw new InternalErrorException("A stored state cannot be reached in its graph."))
            {
                if (before[target] == 0)
                {
                    (before[target], queue[tail++]) = (queue[head] + 1, target);
                }
            }
        }

        List<int> path = [state];
        while (path[^1] >= InitialCount)
        {
            path.Add(before[path[^1]] - 1);
        }

        path.Reverse();
        return [.. path];
    }

    public StateSequence Unpack(IReadOnlyList<int> path) => Compiled.Unpack(path.Count, (place, state) => Store.Read(path[place], state), Budget);

    public Run RunTo(int state) => Compiled.RunEndingIn(Unpack(PathTo(state)), Budget);

    public FaultException WithRun(StateFaultException met)
    {
        AdmitStates();
        return met.Fault.ReachedBy(() => RunTo((int)met.State));
    }

    public void Dispose()
    {
        Store.Dispose();
        Edges.Dispose();
    }
}
