using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Por;

namespace ExplicitCheck.Checking;

/// <summary>One search, for all the specs that are reduced in the same way. It gives each of them a result.</summary>
/// <param name="isWhole">Whether to build the whole space even if the specs are settled sooner.</param>
internal abstract class SharedSearch(Job job, IReadOnlyList<Assignment> assignments, bool isWhole) : IDisposable
{
    /// <summary>A smaller space is always searched whole: it costs next to nothing, and meets every fault.</summary>
    public const long FirstPause = 1 << 14;

    private readonly TimeSpan started = job.Budget.Elapsed;

    protected Job Job => job;

    protected bool IsWhole => isWhole || IsAudited;

    protected bool IsAudited => job.Options.Audit && Plan.Kind != Reduction.None;

    /// <summary>What the search has built, if it keeps edges.</summary>
    protected virtual StateGraph? Graph => null;

    protected ReductionPlan Plan => assignments[0].Plan;

    protected IEnumerable<Assignment> Open => assignments.Where(assignment => assignment.IsOpen);

    /// <summary>Whether it may leave its specs to another search.</summary>
    protected virtual bool MayDecline => false;

    protected abstract long States { get; }

    protected abstract long Transitions { get; }

    public void Run()
    {
        try
        {
            job.Budget.Poll();
            job.Budget.States = 0;
            Search();
        }
        catch (LimitException limit)
        {
            foreach (Assignment assignment in Open)
            {
                assignment.Result = ResultOf(assignment, limit.Message);
            }
        }

        if (!MayDecline && Open.FirstOrDefault() is Assignment unsettled)
        {
            throw new InternalErrorException($"A finished search did not settle {unsettled.Spec.Name}.");
        }
    }

    public abstract void Dispose();

    protected abstract void Search();

    protected void Announce(string activity) => job.Budget.Phase = $"{activity} {string.Join(", ", Open.Select(assignment => assignment.Spec.Name))}";

    /// <param name="decision">Null leaves the spec open.</param>
    protected void Settle(Assignment assignment, Decision? decision, bool isFinished)
    {
        if (decision is not null)
        {
            Justification shown = Justification.Of(job.Model, decision, job.Budget);
            string stopped = $"the search stopped at the first {(decision.Holds ? "witness" : "counterexample")}";
            string? audited = IsAudited ? $"the audit passed all reduced sets ({ReductionAudit.Require(job, assignment.Plan, assignment.Spec, Graph):N0})" : null;
            assignment.Result = ResultOf(assignment, isFinished ? audited : stopped) with
            {
                Verdict = decision.Holds ? Verdict.Holds : Verdict.Fails,
                Evidence = shown.Evidence,
                Warnings = shown.Warnings,
            };
        }
    }

    protected void Settle(Assignment assignment, IGameSolution solution)
    {
        (Decision decision, GameStrategy? strategy) = GameVerdict.Of(assignment.Spec, solution, job.Budget);
        Settle(assignment, decision, isFinished: true);
        assignment.Result = assignment.Result! with { Game = strategy };
    }

    private RunResult ResultOf(Assignment assignment, string? stopped) => new()
    {
        Engine = Engine.Explicit,
        Reduction = Plan.Kind,
        States = States,
        Transitions = Transitions,
        Elapsed = job.Budget.Elapsed - started,
        Reason = stopped is null || assignment.Plan.Reason is null ? stopped ?? assignment.Plan.Reason : $"{stopped}; {assignment.Plan.Reason}",
        Obstacles = Plan.Obstacles,
    };
}
