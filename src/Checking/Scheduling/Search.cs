namespace ExplicitCheck.Checking;

/// <summary>
/// The work of one attempt, written as if it ran alone: the scheduler leaves and resumes it where it polls its budget. A question that
/// it leaves open goes to the next approach.
/// </summary>
internal abstract class Search(Attempt attempt) : IDisposable
{
    /// <summary>A spec's first turn on a shared space is so many times the work of building it, and each later turn this much longer.</summary>
    private const int FirstTurn = 2, TurnGrowth = 8;

    /// <summary>Verdicts whose evidence has had to wait for a longer turn.</summary>
    private readonly Dictionary<Assignment, Decision> unexplained = [];

    protected Job Job { get; } = attempt.Job;

    protected Budget Budget => Job.Budget;

    protected Approach Approach => attempt.Approach;

    /// <summary>Other attempts may settle these at any poll.</summary>
    protected IEnumerable<Assignment> Open => attempt.Open;

    /// <summary>The sizes so far.</summary>
    protected virtual RunResult Counts => new();

    /// <summary>What it has built, and must free.</summary>
    protected virtual IDisposable? Space => null;

    /// <summary>Whether its runs may be far longer than they need be, and should be shortened.</summary>
    protected virtual bool Rambles => false;

    public void RunToEnd()
    {
        try
        {
            Budget.Poll(0);
            Run();
        }
        catch (LimitException limit)
        {
            Open.ToList().ForEach(assignment => GiveUp(assignment, limit));
        }
    }

    public void Dispose() => Space?.Dispose();

    protected abstract void Run();

    protected void Announce(string activity) => Budget.Phase = $"{activity} {string.Join(", ", Open.Select(assignment => assignment.Spec.Name))}";

    /// <summary>What an answer says beside its verdict. It may take a while, and may find that the answer is wrong.</summary>
    protected virtual string? Remark(Assignment assignment) => null;

    /// <summary>What the audit of a finished search finds, where a rule is waived and a breach is therefore no bug.</summary>
    protected virtual AuditBreach? Breach(Assignment assignment) => null;

    /// <summary>What any result for the assignment says.</summary>
    protected virtual string? NoteOn(Assignment assignment) => assignment.Note;

    /// <summary>The verdict with its evidence, lifted and replayed.</summary>
    protected RunResult ResultOf(Assignment assignment, Decision decision, bool isFinished = true)
    {
        string? remark = isFinished ? Remark(assignment) : $"the search stopped at the first {(decision.Holds ? "witness" : "counterexample")}";
        decision = Rambles && Job.Options.IsSound ? ShortRuns.Of(Job.Model, decision) : decision;
        return ResultOf(decision, Job.Justify(decision)) with { Reason = remark, StoppedEarly = !isFinished, Breach = Breach(assignment) };
    }

    protected void Answer(Assignment assignment, RunResult result) => attempt.Answer(assignment, Stamped(assignment, result));

    /// <summary>
    /// Decides specs on one space, the shortest first. One that takes long is broken off, and gets a longer turn after the others, so
    /// that it cannot starve them. A limit that one meets is its own.
    /// </summary>
    /// <param name="decide">Null leaves the spec open. It must be fit for another call after any exception.</param>
    /// <param name="isFinished">If not, each has one turn to find its verdict.</param>
    protected void DecideInTurns(IEnumerable<Assignment> due, Func<Assignment, Decision?> decide, bool isFinished, bool mayBreakOff = true)
    {
        List<Assignment> waiting = [.. due.OrderBy(assignment => SpecProfile.Of(assignment.Spec).Size)];
        for (double turn = attempt.Scale * Math.Max(FirstTurn * Budget.Work, Budget.WorkPerSecond); waiting.Count > 0; turn *= TurnGrowth)
        {
            waiting = waiting.FindAll(assignment =>
                attempt.IsOpen(assignment) && !TakeTurn(assignment, turn) && (isFinished || unexplained.ContainsKey(assignment)));
        }

        bool TakeTurn(Assignment assignment, double turn)
        {
            try
            {
                Budget.Phase = $"checking {assignment.Spec.Name}";
                return Budget.TryWithin(mayBreakOff && Open.Skip(1).Any() ? (long)turn : long.MaxValue, () =>
                {
                    if (decide(assignment) is Decision decision)
                    {
                        unexplained[assignment] = decision with { Explainer = _ => null };
                        Answer(assignment, ResultOf(assignment, decision, isFinished));
                    }
                });
            }
            catch (LimitException limit) when (limit.Stop is Stop.Memory or Stop.Capacity)
            {
                GiveUp(assignment, limit);
                return true;
            }
        }
    }

    /// <summary>Call it after a look at the part of an infinite space that is there.</summary>
    protected void StopAtHorizon(long states)
    {
        if (states >= Approach.Horizon?.States)
        {
            throw new LimitException(Approach.Horizon.Reason);
        }
    }

    private void GiveUp(Assignment assignment, LimitException limit)
    {
        if (limit.Stop != Stop.Abandoned && !Approach.IsAudited && unexplained.TryGetValue(assignment, out Decision? decision))
        {
            Answer(assignment, ResultOf(decision, Justification.CutShort(decision, limit.Message)) with { StoppedEarly = true });
        }
        else if (limit.Stop != Stop.Abandoned)
        {
            attempt.GiveUp(assignment, Stamped(assignment, Counts with { Stop = limit.Stop, Reason = limit.Message }));
        }
    }

    private RunResult ResultOf(Decision decision, Justification shown) =>
        Counts with { Verdict = decision.Holds ? Verdict.Holds : Verdict.Fails, Evidence = shown.Evidence, Warnings = shown.Warnings };

    private RunResult Stamped(Assignment assignment, RunResult result) => result.Waiving(Job.Options.Waived) with
    {
        Engine = Approach.Engine,
        Reduction = Approach.Reduction,
        Elapsed = Budget.Elapsed,
        Reason = RunResult.Join(result.Reason, NoteOn(assignment)),
    };
}
