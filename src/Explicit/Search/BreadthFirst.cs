namespace ExplicitCheck.Explicit;

/// <summary>Expands a store's states in their own order, level by level, on as many threads as a level is worth.</summary>
internal sealed class BreadthFirst(StateStore store, int threads, Func<Expander> newExpander)
{
    /// <summary>A large level is taken in rounds of this many states, between which the caller can pause or free memory.</summary>
    private const int RoundSize = 1 << 20;

    /// <summary>Short steps even out the work, and long ones wait less for their turn.</summary>
    private const int SmallestStep = 128, LargestStep = 2048, StepsPerWorker = 64;

    private readonly List<Expander> expanders = [];
    private long levelEnd;
    private SearchPosition resumed;

    /// <summary>The number of the first state that has not been expanded.</summary>
    public long Next { get; private set; }

    public bool IsFinished => Next == store.Count;

    public bool IsBetweenLevels => Next == levelEnd;

    public long Transitions => resumed.Transitions + expanders.Sum(expander => expander.Transitions);

    public long Deadlocks => resumed.Deadlocks + expanders.Sum(expander => expander.Deadlocks);

    /// <summary>The calling thread's expander, for states out of their turn.</summary>
    public Expander Own => Hire(1)[0];

    public static void AddInitialStates(CompiledModel compiled, StateStore store, Budget budget)
    {
        var cursor = new TreeCursor(store.Tree);
        ulong[] state = new ulong[store.Layout.Words], keys = new ulong[StateStore.BatchSize];
        int[] numbers = new int[keys.Length];
        int count = 0;
        foreach (long[] values in InitialStates.Of(compiled.Model, budget))
        {
            store.Layout.Pack(values, state);
            compiled.Orbits?.Reduce(state);
            keys[count++] = cursor.KeyOf(state);
            if (count == keys.Length)
            {
                store.Add(keys, numbers);
                (budget.States, count) = (store.Count, 0);
            }
        }

        store.Add(keys.AsSpan(0, count), numbers);
    }

    /// <summary>Goes on where an earlier search of the store's states left off.</summary>
    public void Resume(SearchPosition position, long endOfLevel) => (resumed, Next, levelEnd) = (position, position.Next, endOfLevel);

    /// <summary>Expands the rest of the level, or a round of it.</summary>
    public void Advance()
    {
        levelEnd = IsBetweenLevels ? store.Count : levelEnd;
        long end = Math.Min(levelEnd, Next + RoundSize);
        int workers = Workers.For(end - Next, threads);
        if (workers == 1)
        {
            Own.Expand(Next, end);
            store.Tree.Tidy();
        }
        else
        {
            ExpandInParallel(workers, end);
        }

        Next = end;
    }

    private void ExpandInParallel(int workers, long end)
    {
        Hire(workers);
        store.Expect(workers);
        var stretches = new Stretches(workers, Next, end, (int)Math.Clamp((end - Next) / workers / StepsPerWorker, SmallestStep, LargestStep));
        Workers.Run(workers, worker => expanders[worker].Expand(stretches, worker));
        store.Expect(1);
    }

    private List<Expander> Hire(int workers)
    {
        while (expanders.Count < workers)
        {
            expanders.Add(newExpander());
        }

        return expanders;
    }
}
