namespace ExplicitCheck.Checking;

/// <summary>Counts a state space, one state at a time.</summary>
internal class CountingSearch(Attempt attempt) : Search(attempt)
{
    private ReachabilitySearch? search;

    public static Method Method { get; } = new("breadth first, freeing the states behind it", attempt => new CountingSearch(attempt));

    protected override RunResult Counts =>
        new() { States = search?.Store.Count ?? 0, Transitions = search?.Transitions ?? 0, Deadlocks = search?.Deadlocks ?? 0 };

    protected override IDisposable? Space => search;

    protected override void Run()
    {
        try
        {
            Budget.Phase = "exploring";
            Count(keepsRuns: false);
            Answer(Approach.Assignments[0], Counts with { Verdict = Verdict.Holds });
        }
        catch (FaultException fault) when (fault.Run is null && (fault.Event is not null || fault.Observer is not null))
        {
            TraceFault();
            throw;
        }
    }

    /// <param name="keepsRuns">If not, a fault may come without its run.</param>
    protected virtual void Count(bool keepsRuns)
    {
        Dispose();
        search = new ReachabilitySearch(Job.Compiled, Budget, Job.Options.Threads, keepsRuns);
        search.Journal = LevelJournal.For(Job.Options.OpenCheckpoint, Job.Compiled, Budget, [], Reduction.None);
        search.Finish();
    }

    /// <summary>The states before the fault were freed, so a second search finds the run, and throws it.</summary>
    private void TraceFault()
    {
        try
        {
            Budget.Phase = "tracing a fault";
            Count(keepsRuns: true);
        }
        catch (LimitException)
        {
            // The fault still stands.
        }
    }
}
