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
    public ulong[][] Evaluate(IReadOnlyList<Expression> conditions) => StateScan.Evaluate(this, conditions);

    /// <summary>For each state a number below <paramref name="count"/>, equal for states that agree on the view. A fault comes with its run.</summary>
    public int[] Classes(View view, out int count) => StateScan.Classes(this, new Projection(Compiled, view), out count);

    /// <summary>A shortest path from one of the states to a goal, of which there must be one.</summary>
    /// <param name="within">The states that it may pass; by default all.</param>
    public List<int> PathTo(Predicate<int> isGoal, IEnumerable<int> starts, StateSet? within = null)
    {
        PathTree tree = new PathTree(Count, Budget).From(starts.Where(start => within?[start] != false));
        int end = tree.States.FirstOrDefault(start => isGoal(start), -1);
        end = end >= 0 ? end : tree.Search(Successors, (_, target) => within?[target] != false, isGoal);
        return end >= 0 ? tree.PathTo(end) : throw new InternalErrorException("A stored state cannot be reached in its graph.");
    }

    public StateSequence Unpack(IReadOnlyList<int> path) => Compiled.Unpack(path.Count, (place, state) => Store.Read(path[place], state), Budget);

    public Run RunTo(int state) => Compiled.RunEndingIn(Unpack(PathTo(other => other == state, Enumerable.Range(0, InitialCount))), Budget);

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
