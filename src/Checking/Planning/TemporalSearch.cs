using ExplicitCheck.Explicit;
using ExplicitCheck.Models;

namespace ExplicitCheck.Checking;

/// <summary>Builds a state graph and checks specs on it. It pauses at growing sizes to look for a counterexample in the part that it has.</summary>
internal sealed class TemporalSearch(Job job, IReadOnlyList<Assignment> assignments, bool isWhole) : SharedSearch(job, assignments, isWhole)
{
    /// <summary>With this step all pauses but the last add a seventh to the work.</summary>
    private const int Growth = 8;

    /// <summary>One state in so many is found depth first before a pause.</summary>
    private const int DiveShare = 64;

    private StateGraph? graph;

    protected override long States => graph?.Count ?? 0;

    protected override long Transitions => graph?.Transitions ?? 0;

    protected override StateGraph? Graph => graph;

    public override void Dispose() => graph?.Dispose();

    protected override void Search()
    {
        Announce("building the graph for");
        bool needsEvents = IsAudited || Plan.NeedsEvents || Open.Any(assignment => GraphCheck.NeedsEvents(Job.Model, SpecProfile.Of(assignment.Spec)));
        graph = new StateGraph(Job.Compiled, needsEvents, Job.Budget, Job.Options.Threads);
        IGraphSearch search = Plan.Start(graph), saved = GraphJournal.For(Job, search, [.. Open.Select(assignment => assignment.Spec)], Plan.Kind);
        try
        {
            Search(search, saved);
        }
        catch (LimitException) when (saved is GraphJournal journal)
        {
            journal.CatchUp();
            throw;
        }
    }

    private void Search(IGraphSearch search, IGraphSearch saved)
    {
        for (long pause = FirstPause; !saved.Run(Open.Any(CanFailEarly) ? pause : long.MaxValue); pause = Growth * States)
        {
            if (Plan.Kind == Reduction.None && search is GraphSearch unreduced)
            {
                unreduced.Dive((int)(States / DiveShare));
            }

            Decide(Open.Where(CanFailEarly), isFinished: false);
            if (!Open.Any())
            {
                return;
            }

            Announce("building the graph for");
        }

        SolveGames();
        Decide(Open, isFinished: true);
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
        foreach (Assignment assignment in Open.Where(assignment => assignment.Game is not null))
        {
            Job.Budget.Phase = $"solving {assignment.Spec.Name}";
            Settle(assignment, new GraphGame(graph!, assignment.Game!, predecessors ??= GraphGame.Predecessors(graph!)));
        }
    }

    private bool CanFailEarly(Assignment assignment) => !IsWhole && GraphCheck.CanFailEarly(Job.Model, SpecProfile.Of(assignment.Spec));

    private void Decide(IEnumerable<Assignment> due, bool isFinished)
    {
        var check = new GraphCheck(graph!);
        foreach (Assignment assignment in due)
        {
            Job.Budget.Phase = $"checking {assignment.Spec.Name}";
            Settle(assignment, check.Decide(assignment.Spec.Formula, isFinished), isFinished);
        }
    }
}
