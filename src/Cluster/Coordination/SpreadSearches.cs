namespace ExplicitCheck.Cluster;

/// <summary>Runs a job's searches on a pool of workers. When one is lost, the search goes on with the others from its last checkpoint.</summary>
internal sealed class SpreadSearches(IWorkerPool pool) : ISearchHost
{
    /// <summary>So many attempts in a row may fail without a worker having died.</summary>
    private const int UnexplainedFailures = 2;

    private const string Name = "breadth first, spread over workers";

    public Method Counting => field ??= new(Name, attempt => new SpreadCount(this, attempt));

    public Method Invariants => field ??= new(Name, attempt => new SpreadInvariantSearch(this, attempt));

    /// <summary>Does the work on a new search, as often as a worker is lost.</summary>
    public void Attempt(Job job, IReadOnlyList<Spec> specs, Reduction reduction, bool keepsRuns, Action<SpreadSearch> work)
    {
        string phase = job.Budget.Phase;
        for (int unexplained = 0; ;)
        {
            job.Budget.Phase = "waiting for workers";
            IReadOnlyList<string> workers = pool.Gather(job.Budget);
            job.Budget.Phase = phase;
            try
            {
                using var search = new SpreadSearch(job, new Shards(pool, workers, job.Budget), specs, reduction, keepsRuns);
                work(search);
                job.Options.Notify?.Invoke($"{Workers(workers.Count)} sent {search.BytesSent:N0} bytes for {search.States:N0} states");
                return;
            }
            catch (ShardException lost)
            {
                job.Budget.Phase = "finding which worker is lost";
                bool isDropped = lost.Failure == ShardFailure.Dropped;
                unexplained = !isDropped && pool.AwaitLoss(workers, job.Budget) ? 0 : unexplained + 1;
                job.Options.Notify?.Invoke(unexplained > UnexplainedFailures
                    ? throw new LimitException($"the workers cannot be reached: {lost.Message}")
                    : $"{(isDropped ? lost.Message : "a worker was lost")}; the search starts again from "
                        + $"{(job.Options.OpenCheckpoint is null ? "the beginning, as there is no checkpoint" : "the last checkpoint")}");
            }
        }
    }

    private static string Workers(int count) => count == 1 ? "1 worker" : $"{count} workers";

    private sealed class SpreadCount(SpreadSearches searches, Attempt attempt) : CountingSearch(attempt)
    {
        private SpreadSearch? last;

        protected override RunResult Counts => new() { States = last?.States ?? 0, Transitions = last?.Transitions ?? 0, Deadlocks = last?.Deadlocks ?? 0 };

        protected override void Count(bool keepsRuns) => searches.Attempt(Job, [], Reduction.None, keepsRuns, search =>
        {
            for ((last = search).Start(); !search.IsFinished;)
            {
                search.Advance();
            }
        });
    }
}
