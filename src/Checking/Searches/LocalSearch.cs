namespace ExplicitCheck.Checking;

/// <summary>Checks the specs on the fly, in turns: each gets a <see cref="LocalRound"/>, and then each a longer one.</summary>
internal sealed class LocalSearch(Attempt attempt) : Search(attempt)
{
    private readonly Dictionary<Assignment, (LocalAtoms Atoms, IEventSelector? Selector)?> prepared = [];
    private StateGraph? graph;

    public static Method Method { get; } = new("depth first, on the fly", attempt => new LocalSearch(attempt));

    protected override RunResult Counts => new() { States = graph?.Count ?? 0, Transitions = graph?.Transitions ?? 0 };

    protected override bool Rambles => true;

    private ReductionPlanner Reductions => field ??= new(Job.Compiled, Budget);

    protected override void Run()
    {
        List<Assignment> waiting = [.. Open.OrderBy(assignment => SpecProfile.Of(assignment.Spec).Size)];
        long last = Job.Options.Timeout is null && Approach.Horizon is { } horizon ? horizon.States / 8 : long.MaxValue;
        foreach (long length in LocalRound.Lengths(last).TakeWhile(_ => waiting.Count > 0))
        {
            waiting = waiting.FindAll(assignment => Open.Contains(assignment) && TakeTurn(assignment, length));
        }
    }

    /// <summary>Whether a longer turn might help.</summary>
    private bool TakeTurn(Assignment assignment, long length)
    {
        Budget.Phase = $"searching depth first for {assignment.Spec.Name}";
        if (prepared.Remember(assignment, () => Prepare(assignment)) is not (LocalAtoms atoms, var selector))
        {
            return false;
        }

        using var round = new LocalRound(Job.Compiled, assignment.Spec.Formula, Budget);
        graph = round.Graph;
        if (round.Decide(atoms, selector, length, () => Open.Contains(assignment)) is not Decision decision)
        {
            return round.IsCut;
        }

        Answer(assignment, ResultOf(assignment, decision, isFinished: false) with { Reason = "the depth-first search stopped once the verdict was certain" });
        return false;
    }

    /// <summary>Null if the search is to be reduced, and cannot be.</summary>
    private (LocalAtoms, IEventSelector?)? Prepare(Assignment assignment)
    {
        ReductionPlan? reducer = assignment.Reducer;
        if (reducer is null && Approach.Reduction != Reduction.None)
        {
            Formula? standIn = null;
            Budget.TryWithin(Budget.WorkPerSecond / 20, () => standIn = Stuttering.StandIn(assignment.Spec.Formula, Budget));
            reducer = standIn is null ? null : Reductions.Plan(SpecProfile.Of(standIn), Reduction.Auto, explain: false);
            if (reducer is not { NeedsGraph: true })
            {
                return null;
            }
        }

        return (new LocalAtoms(Job.Compiled, SpecProfile.Of(assignment.Spec).WithJustice(Job.Model)), reducer?.NewSteadySelector());
    }
}
