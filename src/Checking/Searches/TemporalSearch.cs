namespace ExplicitCheck.Checking;

/// <summary>Builds a state graph and checks specs on it. It pauses at growing sizes to look for a counterexample in the part that it has.</summary>
internal sealed class TemporalSearch(Attempt attempt) : ExplicitSearch(attempt)
{
    /// <summary>With this step all pauses but the last add a seventh to the work.</summary>
    private const int Growth = 8;

    /// <summary>One state in so many is found depth first before a pause.</summary>
    private const int DiveShare = 64;

    private StateGraph? graph;

    public static Method Method { get; } = new("the state graph, then labelling", attempt => new TemporalSearch(attempt));

    protected override RunResult Counts => Sizes(graph?.Count, graph?.Transitions);

    protected override StateGraph? Graph => graph;

    private IEnumerable<Assignment> Early => Open.Where(assignment => assignment.MaySettleEarly);

    protected override IDisposable? Space => IsKept ? null : graph;

    protected override void Run()
    {
        Announce("building the graph for");
        bool needsEvents = Approach.IsAudited || Reducer.NeedsEvents || Specs.Any(spec => GraphCheck.NeedsEvents(Job.Model, SpecProfile.Of(spec)));
        graph = new StateGraph(Job.Compiled, needsEvents, Budget, Job.Options.Threads);
        IGraphSearch search = Reducer.Start(graph), saved = GraphJournal.For(Job.Options.OpenCheckpoint, search, Specs, Approach.Reduction);
        try
        {
            if (Build(search, saved))
            {
                WatchDeadlocks();
                SolveGames();
                Decide(Open, isFinished: true);
            }
        }
        catch (LimitException) when (saved is GraphJournal journal && Open.Any())
        {
            journal.CatchUp();
            throw;
        }
    }

    /// <summary>False if a part of the graph was enough.</summary>
    private bool Build(IGraphSearch search, IGraphSearch saved)
    {
        long last = Approach.Horizon?.States ?? long.MaxValue;
        for (long pause = FirstPause; !saved.Run(Math.Min(Early.Any() ? pause : last, last)); pause = (long)Growth * graph.Count)
        {
            if (Approach.Reduction == Reduction.None && search is GraphSearch unreduced)
            {
                unreduced.Dive(graph!.Count / DiveShare);
            }

            Decide(Early, isFinished: false);
            if (!Open.Any())
            {
                return false;
            }

            StopAtHorizon(graph!.Count);
            Announce("building the graph for");
        }

        return true;
    }

    private void WatchDeadlocks()
    {
        for (int state = 0; state < graph!.Count && Job.Deadlocks.IsWatching; state++)
        {
            if (graph.IsDeadlock(state))
            {
                Job.Deadlocks.Notice(graph.Values(state));
            }
        }
    }

    private void SolveGames()
    {
        Adjacency? predecessors = null;
        foreach (Assignment assignment in Approach.Reduction == Reduction.None ? Open : [])
        {
            if (Game.Of(Job.Model, SpecProfile.Of(assignment.Spec)) is Game game)
            {
                Budget.Phase = $"solving {assignment.Spec.Name}";
                Answer(assignment, new GraphGame(graph!, game, predecessors ??= GraphGame.Predecessors(graph!)), graph!);
            }
        }
    }

    private void Decide(IEnumerable<Assignment> due, bool isFinished)
    {
        var check = new GraphCheck(graph!);
        DecideInTurns(due, DecisionOn, isFinished);

        Decision? DecisionOn(Assignment assignment)
        {
            Decision? decision = check.Decide(assignment.Spec.Formula, isFinished);
            return decision is null || isFinished || !assignment.MayDive ? decision : ShortLassos.Seek(Job.Compiled, assignment.Spec.Formula, decision);
        }
    }
}
