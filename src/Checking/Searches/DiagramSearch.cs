using System.Numerics;
using ExplicitCheck.Symbolic;

namespace ExplicitCheck.Checking;

/// <summary>Builds the reachable states as a decision diagram, counts them, and decides specs on them.</summary>
internal sealed class DiagramSearch(Attempt attempt, bool onlyCounts) : Search(attempt)
{
    private SymbolicSearch? search;
    private RunResult counts = new();

    public static Method Checking { get; } = new("saturation, then fixpoints", attempt => new DiagramSearch(attempt, onlyCounts: false));

    public static Method Counting { get; } = new("saturation", attempt => new DiagramSearch(attempt, onlyCounts: true));

    protected override RunResult Counts => counts;

    protected override IDisposable? Space => search;

    protected override string? Remark(Assignment assignment) => search!.Unshared(assignment.Spec.Formula);

    protected override void Run()
    {
        var options =
            new SymbolicOptions { Strategy = Job.Options.BddStrategy, Threads = Job.Options.Threads, Urgent = Approach.ReductionKey as ValueList<Event> ?? [] };
        ReachableSpace space = (search = SymbolicSearch.Of(Job.Model, options, Budget)).Space;
        counts = counts with { States = space.Count(space.States), Nodes = space.States.Size() };
        Budget.States = (long)BigInteger.Min(counts.States, long.MaxValue);
        counts = counts with { Deadlocks = onlyCounts ? space.Count(space.Deadlocks) : 0 };
        counts = counts with { Transitions = space.CountTransitions() };
        if (onlyCounts)
        {
            Answer(Approach.Assignments[0], counts with { Verdict = Verdict.Holds });
            return;
        }

        // Threads that label together cannot be broken off in step.
        DecideInTurns(Open, assignment => search.Decide(assignment.Spec.Formula), isFinished: true, mayBreakOff: options.Strategy == BddStrategy.Sequential);
    }
}
