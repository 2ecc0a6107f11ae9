using ExplicitCheck.Explicit;
using ExplicitCheck.Models;

namespace ExplicitCheck.Checking;

/// <summary>Counts a state space, one state at a time.</summary>
internal static class ExplicitExplorer
{
    public static Exploration Explore(Job job)
    {
        TimeSpan started = job.Budget.Elapsed;
        try
        {
            return Count(job, keepsRuns: false, started);
        }
        catch (FaultException fault) when (fault.Run is null && fault.Event is not null)
        {
            // The states before the fault were freed, so a second search finds the run. If that meets a limit, the fault still stands.
            Count(job, keepsRuns: true, started);
            throw;
        }
    }

    private static Exploration Count(Job job, bool keepsRuns, TimeSpan started)
    {
        job.Budget.Phase = keepsRuns ? "tracing a fault" : "exploring";
        if (job.Options.Host is ISearchHost host)
        {
            return host.Explore(job, keepsRuns) with { Elapsed = job.Budget.Elapsed - started };
        }

        ReachabilitySearch? search = null;
        try
        {
            search = new ReachabilitySearch(job.Compiled, job.Budget, job.Options.Threads, keepsRuns) { Journal = LevelJournal.For(job, [], Reduction.None) };
            search.Finish();
            return Result(stopped: null);
        }
        catch (LimitException limit)
        {
            return Result(limit.Message);
        }
        finally
        {
            search?.Dispose();
        }

        Exploration Result(string? stopped) => new()
        {
            Engine = Engine.Explicit,
            IsComplete = stopped is null,
            Reason = stopped,
            States = search?.Store.Count ?? 0,
            Transitions = search?.Transitions ?? 0,
            Deadlocks = search?.Deadlocks ?? 0,
            Elapsed = job.Budget.Elapsed - started,
        };
    }
}
