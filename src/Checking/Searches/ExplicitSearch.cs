namespace ExplicitCheck.Checking;

/// <summary>A search of single states, for specs that are all reduced in the same way.</summary>
internal abstract class ExplicitSearch : Search
{
    /// <summary>A smaller space is always searched whole: it costs next to nothing, and meets every fault.</summary>
    private const long UsualFirstPause = 1 << 14;

    protected ExplicitSearch(Attempt attempt)
        : base(attempt) => Reducer.Pace?.Start(Budget);

    /// <summary>The size at which the search first looks whether its specs are settled.</summary>
    protected long FirstPause => Approach.IsWhole ? long.MaxValue : Approach.Horizon is null ? UsualFirstPause : 1;

    protected ReductionPlan Reducer => Approach.Assignments[0].Reducer!;

    /// <summary>Those that are settled too, so that a checkpoint knows the search whenever it starts.</summary>
    protected IReadOnlyList<Spec> Specs => [.. Approach.Assignments.Select(assignment => assignment.Spec)];

    /// <summary>What the search has built, if it keeps edges.</summary>
    protected virtual StateGraph? Graph => null;

    protected override bool Rambles => (Approach.Reduction != Reduction.None || Graph is not null) && Counts.States >= UsualFirstPause;

    /// <summary>Whether a result has taken over what the search has built.</summary>
    protected bool IsKept { get; private set; }

    protected RunResult Sizes(long? states, long? transitions) => new() { States = states ?? 0, Transitions = transitions ?? 0, Obstacles = Reducer.Obstacles };

    protected override string? Remark(Assignment assignment) => Approach.IsAudited && Job.Options.IsSound
        ? $"the audit passed all reduced sets ({ReductionAudit.Require(Job, assignment.Reducer!, assignment.Spec, Graph):N0})"
        : null;

    protected override AuditBreach? Breach(Assignment assignment) =>
        Approach.IsAudited && !Job.Options.IsSound ? ReductionAudit.Of(Job, assignment.Reducer!, assignment.Spec, Graph).Breach : null;

    protected override string? NoteOn(Assignment assignment) =>
        RunResult.Join((Approach.Reduction == Reduction.None ? assignment.Reducer! : Reducer).Reason, assignment.Note);

    /// <param name="space">What the solution stands on.</param>
    protected void Answer(Assignment assignment, GameSolution solution, IDisposable space)
    {
        if (Approach.KeepsGames)
        {
            IsKept = true;
            Answer(assignment, Counts with { Verdict = Verdict.Holds, Kept = (solution, space) });
            return;
        }

        (Decision decision, GameStrategy? strategy) = GameVerdict.Of(assignment.Spec, solution, Budget);
        Answer(assignment, ResultOf(assignment, decision) with { Game = strategy });
    }
}
