namespace ExplicitCheck.Checking;

/// <summary>Runs the searches that need no edges outside this process.</summary>
internal interface ISearchHost
{
    const string NoGraph = "workers keep no edges, so they check only deadlocks, invariants and knowledge invariants, and only without a fairness condition; "
        + "check this spec without --workers and --cluster";

    const string NoProviso = "no reduction: this one needs the whole graph for its proviso, and workers keep no edges";

    /// <param name="keepsRuns">If not, a fault may come without its run.</param>
    Exploration Explore(Job job, bool keepsRuns);

    SharedSearch Search(Job job, IReadOnlyList<Assignment> assignments);
}
