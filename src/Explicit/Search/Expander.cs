namespace ExplicitCheck.Explicit;

/// <summary>A model fault, with the number of the state in which a search met it.</summary>
internal sealed class StateFaultException(long state, FaultException fault) : Exception(fault.Message)
{
    public long State { get; } = state;

    public FaultException Fault { get; } = fault;
}

/// <summary>Takes successors that belong in other stores than the one whose states are expanded.</summary>
internal interface ISuccessorRouter
{
    void Route(Successors batch);
}

/// <summary>
/// One thread's share of any search: it expands states and stores their successors. These are gathered over many states first,
/// so that their cache misses in the visited set overlap. The selector is its reduction, and the compiled model has the canonical form.
/// </summary>
internal sealed class Expander
{
    /// <summary>A state counts for as much work as so many transitions.</summary>
    private const int TransitionsPerState = 16;

    private const int FlushSize = StateStore.BatchSize - 128;

    private readonly StateStore store;
    private readonly Budget budget;
    private readonly EdgeStore? edges;
    private readonly EdgeStore.Writer? writer;
    private readonly IEventSelector? selector;
    private readonly IStateObserver? observer;
    private readonly ISuccessorRouter? router;
    private readonly Successors successors;
    private readonly TreeCursor cursor;
    private readonly BatchCompressor? compressor;
    private readonly RecentKeys recent;
    private readonly PendingKeys pending;
    private readonly ulong[] chosen;
    private readonly Waiting[] waiting;
    private int[] numbers = [];
    private int waitingCount;
    private long sincePoll;

    public Expander(
        CompiledModel compiled, StateStore store, Budget budget, IEventSelector? selector,
        IStateObserver? observer = null, EdgeStore? edges = null, ISuccessorRouter? router = null)
    {
        (this.store, this.budget, this.edges, this.selector, this.observer, this.router) = (store, budget, edges, selector, observer, router);
        writer = edges is null ? null : new EdgeStore.Writer(edges);
        successors = new Successors(compiled, edges is { HasEvents: true } || selector is not null, budget);
        cursor = new TreeCursor(store.Tree);
        compressor = store.Tree.Left is null || router is not null ? null : new BatchCompressor(store.Tree, budget);
        pending = new PendingKeys(store);
        recent = new RecentKeys(store, pending);
        chosen = new ulong[selector is null ? 0 : (compiled.Model.Events.Count + 63) / 64];
        waiting = new Waiting[edges is null ? 0 : FlushSize];
    }

    public long Transitions { get; private set; }

    public long Deadlocks { get; private set; }

    /// <summary>The states before this one were expanded before a checkpoint, so only the observer still needs them.</summary>
    public long ExpandedBelow { get; set; }

    /// <summary>Expands the states in a range of numbers. In a graph it skips those that have come as far as <paramref name="skips"/>.</summary>
    public void Expand(long start, long end, bool fully = false, Expansion skips = Expansion.Reduced)
    {
        try
        {
            Walk(start, end, fully, skips);
            pending.LookUp();
        }
        finally
        {
            pending.List();
        }
    }

    /// <summary>Expands whatever falls to this thread.</summary>
    public void Expand(Stretches stretches, int worker)
    {
        try
        {
            while (stretches.TryTake(worker, out long from, out long to))
            {
                Walk(from, to, fully: false, Expansion.Reduced);
            }

            pending.LookUp();
        }
        finally
        {
            stretches.Abandon();
            pending.List();
        }
    }

    private void Walk(long start, long end, bool fully, Expansion skips)
    {
        bool selects = !fully && selector is { IsIdle: false };
        long number = start;
        try
        {
            while (number < end)
            {
                Gather(ref number, end, selects, skips);
                Flush();
            }
        }
        catch (ArithmeticException)
        {
            throw new StateFaultException(number, successors.FaultIn(cursor.MoveTo(store.KeyAt(number))));
        }
        catch (FaultException fault)
        {
            throw new StateFaultException(number, fault);
        }

        sincePoll += end - start;
        if (sincePoll >= FlushSize)
        {
            Poll();
        }
    }

    private void Gather(ref long number, long end, bool selects, Expansion skips)
    {
        for (; number < end && successors.Count < FlushSize && waitingCount < FlushSize; number++)
        {
            if (edges is not null && edges.ExpansionOf((int)number) >= skips)
            {
                continue;
            }

            ReadOnlySpan<ulong> state = cursor.MoveTo(store.KeyAt(number));
            int first = successors.Count;
            successors.Append(state);
            int all = successors.Count;
            observer?.Observe(number, state, all == first);
            if (number < ExpandedBelow)
            {
                successors.Clear(first);
            }
            else if (all == first)
            {
                Deadlocks++;
            }
            else if (selects)
            {
                Select(state, first);
            }

            compressor?.Inherit(cursor, state, successors.Words, first, successors.Count);
            if (edges is not null)
            {
                waiting[waitingCount++] = new Waiting((int)number, successors.Count, successors.Count == all ? Expansion.Full : Expansion.Reduced);
            }
        }
    }

    private void Select(ReadOnlySpan<ulong> state, int first)
    {
        chosen.AsSpan().Clear();
        foreach (int @event in successors.Events[first..])
        {
            chosen[@event >> 6] |= 1UL << @event;
        }

        selector!.Select(state, chosen);
        successors.Keep(first, chosen);
    }

    private void Flush()
    {
        int count = successors.Count;
        if (edges is not null && numbers.Length < count)
        {
            numbers = new int[2 * count];
        }

        if (router is null)
        {
            recent.Add(compressor is null ? successors.Words : compressor.Keys(successors.Words, count), numbers);
        }
        else
        {
            router.Route(successors);
        }

        int first = 0;
        foreach (Waiting state in waiting.AsSpan(0, waitingCount))
        {
            Transitions -= edges!.Targets(state.Number).Length;
            writer!.Write(state.Number, numbers.AsSpan(first..state.End), successors.Events[first..state.End], state.Expansion);
            first = state.End;
        }

        Transitions += count;
        waitingCount = 0;
        successors.Clear();
        sincePoll += count / TransitionsPerState;
        if (sincePoll >= 4 * FlushSize)
        {
            Poll();
        }
    }

    private void Poll()
    {
        (long done, sincePoll) = (TransitionsPerState * sincePoll, 0);
        budget.States = store.Visited;
        budget.Poll(done);
    }

    /// <summary>A state whose edges will be written once its successors, which end at that index, have numbers.</summary>
    private readonly record struct Waiting(int Number, int End, Expansion Expansion);
}
