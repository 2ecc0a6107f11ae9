using ExplicitCheck.Models;

namespace ExplicitCheck.Explicit;

/// <summary>A parallel breadth-first search that stores no edges. A run to a state is found again by scanning the levels backwards.</summary>
internal sealed class ReachabilitySearch : IDisposable
{
    private readonly CompiledModel compiled;
    private readonly Budget budget;
    private readonly BreadthFirst search;
    private readonly bool keepsRuns;
    private readonly List<long> levelStarts = [];
    private bool isStarted;

    /// <param name="keepsRuns">If not, states are freed behind the search, and a fault in a large space comes without its run.</param>
    public ReachabilitySearch(CompiledModel compiled, Budget budget, int threads, bool keepsRuns, Func<IEventSelector>? selectors = null, Func<IStateObserver>? observers = null)
    {
        (this.compiled, this.budget, this.keepsRuns) = (compiled, budget, keepsRuns);
        Store = new StateStore(compiled.Layout, hasNumbers: false, budget, threads);
        search = new BreadthFirst(Store, threads, () => new Expander(compiled, Store, budget, edges: null, hasEvents: false, selectors?.Invoke(), observers?.Invoke()));
    }

    public StateStore Store { get; }

    public long InitialCount { get; private set; }

    public long Transitions => search.Transitions;

    public long Deadlocks => search.Deadlocks;

    public bool IsFinished => isStarted && search.IsFinished;

    /// <summary>Stores the initial states, if that has not been done.</summary>
    public void Start()
    {
        if (!isStarted)
        {
            BreadthFirst.AddInitialStates(compiled.Model, Store, budget);
            (InitialCount, isStarted) = (Store.Count, true);
        }
    }

    /// <summary>Takes the search a level further, or a part of a large one.</summary>
    public void Advance()
    {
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
            met.Fault.Run = Store.IsWhole ? RunTo(met.State) : null;
            throw met.Fault;
        }

        if (!keepsRuns)
        {
            Store.ReleaseBefore(search.Next);
        }
    }

    public void Finish()
    {
        while (!IsFinished)
        {
            Advance();
        }
    }

    /// <summary>A run to a state that has been expanded. Without a reduction it is a shortest one.</summary>
    public Run RunTo(long number)
    {
        var successors = new Successors(compiled, recordsEvents: false);
        var cursor = new TreeCursor(Store.Tree);
        ulong[] wanted = new ulong[compiled.Layout.Words];
        List<long[]> states = [Store.Values(number)];
        int found = levelStarts.BinarySearch(number);
        for (int level = (found >= 0 ? found : ~found - 1) - 1; level >= 0; level--)
        {
            Store.Read(number, wanted);
            for (number = levelStarts[level]; !Reaches(successors, cursor.MoveTo(Store.KeyAt(number)), wanted); number++)
            {
                if (number + 1 == levelStarts[level + 1])
                {
                    throw new InternalErrorException("A stored state has no predecessor in the level before it.");
                }
            }

            states.Add(Store.Values(number));
        }

        states.Reverse();
        return Run.Through(compiled.Model, states);
    }

    public void Dispose() => Store.Dispose();

    private static bool Reaches(Successors successors, ReadOnlySpan<ulong> state, ReadOnlySpan<ulong> wanted)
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
