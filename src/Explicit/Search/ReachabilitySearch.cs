namespace ExplicitCheck.Explicit;

/// <summary>A parallel breadth-first search that stores no edges. A run to a state is found again by scanning the levels backwards.</summary>
internal sealed class ReachabilitySearch : IReachedStates, IDisposable
{
    private readonly CompiledModel compiled;
    private readonly Budget budget;
    private readonly BreadthFirst search;
    private readonly bool keepsRuns;
    private readonly List<long> levelStarts = [];
    private readonly int threads;
    private readonly Func<IStateObserver>? observers;
    private bool isStarted;

    /// <param name="keepsRuns">If not, states are freed behind the search, and a fault in a large space comes without its run.</param>
    public ReachabilitySearch(
        CompiledModel compiled, Budget budget, int threads, bool keepsRuns, Func<IEventSelector>? selectors = null, Func<IStateObserver>? observers = null)
    {
        (this.compiled, this.budget, this.keepsRuns, this.threads, this.observers) = (compiled, budget, keepsRuns, threads, observers);
        Store = new StateStore(compiled.Layout, hasNumbers: false, budget, threads);
        search = new BreadthFirst(Store, threads, () => new Expander(compiled, Store, budget, selectors?.Invoke(), observers?.Invoke()));
    }

    public StateStore Store { get; }

    /// <summary>Set it before the search starts.</summary>
    public ISearchJournal? Journal { get; set; }

    public long InitialCount { get; private set; }

    public long Transitions => search.Transitions;

    public long Deadlocks => search.Deadlocks;

    public bool IsBetweenLevels => search.IsBetweenLevels;

    public bool IsFinished => isStarted && search.IsFinished;

    /// <summary>Stores the initial states, if that has not been done.</summary>
    public void Start()
    {
        if (!isStarted)
        {
            BreadthFirst.AddInitialStates(compiled, Store, budget);
            (InitialCount, isStarted) = (Store.Count, true);
            Journal?.Record(Store, default, endsLevel: true);
        }
    }

    /// <summary>Takes the search a level further, or a part of a large one.</summary>
    public void Advance()
    {
        if (!isStarted && Resume())
        {
            return;
        }

        Start();
        if (search.IsBetweenLevels && Store.IsWhole)
        {
            levelStarts.Add(search.Next);
        }

        try
        {
            search.Advance();
        }
        catch (StateFaultException met)
        {
            throw Store.IsWhole ? met.Fault.ReachedBy(() => RunTo(met.State)) : met.Fault;
        }

        long recorded = Journal?.Record(Store, new SearchPosition(search.Next, Transitions, Deadlocks), search.IsBetweenLevels) ?? search.Next;
        if (!keepsRuns)
        {
            Store.ReleaseBefore(Math.Min(recorded, search.Next));
        }
    }

    public void Finish()
    {
        while (!IsFinished)
        {
            Advance();
        }
    }

    public long[] Values(long number) => Store.Values(number);

    /// <summary>A run to a state that has been expanded, or whose level is next. Without a reduction it is a shortest one.</summary>
    public Run RunTo(long number)
    {
        var successors = new Successors(compiled, recordsEvents: false, budget);
        var cursor = new TreeCursor(Store.Tree);
        ulong[] wanted = new ulong[compiled.Layout.Words];
        List<long> path = [number];
        int found = levelStarts.BinarySearch(number);
        bool isWaiting = search.IsBetweenLevels && number >= search.Next;
        for (int level = (isWaiting ? levelStarts.Count : found >= 0 ? found : ~found - 1) - 1; level >= 0; level--)
        {
            budget.Poll();
            Store.Read(number, wanted);
            for (number = levelStarts[level]; !Reaches(successors, cursor.MoveTo(Store.KeyAt(number)), wanted); number++)
            {
                budget.PollAt((int)number);
                if (number + 1 == (level + 1 < levelStarts.Count ? levelStarts[level + 1] : search.Next))
                {
                    throw new InternalErrorException("A stored state has no predecessor in the level before it.");
                }
            }

            path.Add(number);
        }

        return compiled.RunEndingIn(compiled.Unpack(path.Count, (place, state) => Store.Read(path[^(place + 1)], state), budget), budget);
    }

    public void Dispose()
    {
        Journal?.Close(Store);
        Store.Dispose();
    }

    private bool Resume()
    {
        List<long> ends = [];
        if (Journal?.Restore(Store, keepsRuns, ends) is not SearchPosition position)
        {
            return false;
        }

        levelStarts.AddRange(ends.Prepend(0).Where(start => start < position.Next));
        search.Resume(position, ends.Prepend(0).First(end => end >= position.Next));
        if (observers is not null)
        {
            Observation.Repeat(compiled, Store, position, observers, budget, threads);
        }

        (InitialCount, isStarted) = (ends[0], true);
        return true;
    }

    public static bool Reaches(Successors successors, ReadOnlySpan<ulong> state, ReadOnlySpan<ulong> wanted)
    {
        successors.Generate(state);
        ReadOnlySpan<ulong> words = successors.Words;
        for (int start = 0; start < words.Length; start += wanted.Length)
        {
            if (words[start] == wanted[0] && words.Slice(start, wanted.Length).SequenceEqual(wanted))
            {
                return true;
            }
        }

        return false;
    }
}
