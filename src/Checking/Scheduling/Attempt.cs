using System.Runtime.ExceptionServices;

namespace ExplicitCheck.Checking;

/// <summary>An approach at work. It is advanced a slice at a time, and settles some of its questions, or yields, or stops.</summary>
internal sealed class Attempt
{
    private static readonly Slice Endless = new(TimeSpan.MaxValue, long.MaxValue);

    private readonly Job whole;
    private readonly Outcomes outcomes;
    private readonly Action onNews;
    private readonly HashSet<int> givenUp = [], dropped = [];
    private int rank;
    private Coroutine coroutine;
    private ExceptionDispatchInfo? failure;

    /// <param name="rank">Its place in the plan.</param>
    /// <param name="onNews">Told, on the attempt's thread, of each answer and of its end.</param>
    public Attempt(Job job, Approach approach, int rank, Outcomes outcomes, Action onNews)
    {
        (whole, Approach, this.rank, this.outcomes, this.onNews) = (job.Under(approach.Transformation), approach, rank, outcomes, onNews);
        coroutine = new Coroutine(whole.Budget, Work);
        Job = whole.Within(coroutine);
    }

    public Approach Approach { get; }

    /// <summary>See <see cref="Plan.Scale"/>.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>The job as this attempt sees it: transformed, and with a budget of its own.</summary>
    public Job Job { get; private set; }

    /// <summary>The questions that it still has to answer.</summary>
    public IEnumerable<Assignment> Open => Approach.Assignments.Where(IsOpen);

    public bool IsLive => !coroutine.IsFinished && Open.Any();

    public bool IsStarted => coroutine.IsStarted;

    /// <summary>Whether it has led, so that for one of its questions all attempts before it have stopped.</summary>
    public bool HasLed { get; set; }

    public bool NeedsMemory => coroutine.NeedsMemory && IsLive;

    /// <summary>The attempt that it made room for. It starts again after that one.</summary>
    public Attempt? WaitsFor { get; private set; }

    public bool IsOpen(Assignment assignment) =>
        outcomes.IsOpen(assignment.Question) && !givenUp.Contains(assignment.Question) && !dropped.Contains(assignment.Question);

    /// <summary>True if it is at work on all that the approach of a later plan is for. It then drops its other questions.</summary>
    public bool TakesOver(Approach later, int laterRank)
    {
        if (Approach with { Assignments = later.Assignments } != later
            || !later.Assignments.All(wanted => !dropped.Contains(wanted.Question) && Approach.Assignments.Contains(wanted)))
        {
            return false;
        }

        rank = laterRank;
        dropped.UnionWith(Approach.Assignments.Select(own => own.Question).Except(later.Assignments.Select(wanted => wanted.Question)));
        return true;
    }

    /// <summary>Starts a slice, and returns at once.</summary>
    public void Advance(Slice slice, bool mayAskForMemory = true)
    {
        coroutine.MayAskForMemory = mayAskForMemory;
        coroutine.Resume(slice);
    }

    /// <summary>Waits for the end of the slice, and throws what is no limit: a model fault, or our own.</summary>
    public void Await()
    {
        coroutine.Await();
        failure?.Throw();
    }

    /// <summary>For its own search: the slice goes on for so much work, which its share pays back later.</summary>
    public void Prolong(long work) => coroutine.Resume(new Slice(TimeSpan.MaxValue, 1 + (long)(Scale * work)));

    public void Interrupt() => coroutine.Interrupt();

    /// <summary>Ends it, and frees its memory.</summary>
    public void Abandon() => coroutine.Abandon();

    public void MakeRoomFor(Attempt other)
    {
        Abandon();
        (coroutine, WaitsFor) = (new Coroutine(whole.Budget, Work), other);
        Job = whole.Within(coroutine);
    }

    public void Answer(Assignment assignment, RunResult result)
    {
        outcomes.Answer(assignment.Question, result, Approach.Rival);
        onNews();
        if (!Open.Any())
        {
            // All that is left is to tidy up.
            coroutine.Resume(Endless);
        }
    }

    public void GiveUp(Assignment assignment, RunResult result)
    {
        givenUp.Add(assignment.Question);
        outcomes.GiveUp(assignment.Question, rank, result, Approach.Reduction == Reduction.None ? Approach.Method.Name : $"{Approach.Method.Name}, reduced");
    }

    private void Work(Budget budget)
    {
        try
        {
            using Search search = Approach.Method.New(this);
            search.RunToEnd();
        }
        catch (Exception exception)
        {
            // The job that reports a fault knows nothing of this attempt's own transformation.
            if (exception is FaultException { Run: Run run } fault && Approach.Transformation is { } transformation)
            {
                fault.Run = transformation.Lift(run);
            }

            failure = ExceptionDispatchInfo.Capture(exception);
        }

        onNews();
    }
}
