namespace ExplicitCheck.Checking;

/// <summary>
/// Runs a plan in rounds. In each, the leader that has had least gets a slice, and the other attempts get their share. Between
/// rounds all stand still. It knows no engine, logic or format.
/// </summary>
internal sealed class Scheduler
{
    /// <summary>In seconds. Later slices are a part of what their attempt has had, so switching costs next to nothing.</summary>
    private const double FirstSlice = 0.02, Growth = 0.25;

    /// <summary>The leaders run alone for this long, or for the longer time if they count little work, as they do while code is loaded.</summary>
    private const double HeadStart = 0.2, LongestHeadStart = 1;

    /// <summary>However little work a run has counted, it is no short one after so long.</summary>
    private const double LongestSilence = 5;

    private readonly Job job;
    private readonly PlanSeries series;
    private readonly long workBefore;
    private List<Attempt> attempts = [];
    private Plan plan = null!;

    /// <summary>The time that the leaders had had when their head start ended.</summary>
    private double? joined;

    private Scheduler(Job job) => (this.job, series, workBefore) = (job, job.Series = new PlanSeries(), job.Budget.Work);

    private double Led => series.Led;

    private bool HasWorked => Led >= HeadStart && job.Budget.Work - workBefore >= plan.Scale * HeadStart * Budget.WorkPerSecond;

    /// <summary>It goes by work, so that what a small model prints does not depend on the load of the machine.</summary>
    private bool IsLong => HasWorked || Led >= LongestSilence;

    /// <summary>A result for each question; null where the plan neither serves nor refuses it.</summary>
    /// <param name="planner">Asked again whenever one of the job's transformations has to guess again, and when the plan or an attempt says so.</param>
    /// <param name="announce">Told of each answer as it comes, once the run has turned out to be no short one.</param>
    public static RunResult?[] Run(Job job, Func<Job, Plan> planner, Action<Spec, RunResult>? announce = null)
    {
        var scheduler = new Scheduler(job);
        try
        {
            while (true)
            {
                try
                {
                    return scheduler.RunPlans(planner, announce);
                }
                catch (FaultException fault) when (scheduler.plan is not null)
                {
                    scheduler.AbandonAll();
                    if (!job.GuessAgain(fault, scheduler.plan.GuessesBoldly))
                    {
                        throw;
                    }
                }
            }
        }
        finally
        {
            scheduler.AbandonAll();
            job.Series = new PlanSeries();
        }
    }

    private RunResult?[] RunPlans(Func<Job, Plan> planner, Action<Spec, RunResult>? announce)
    {
        Adopt(planner(job));
        Outcomes outcomes = series.Outcomes!;
        while (RunRound())
        {
            while (announce is not null && IsLong && outcomes.News.TryDequeue(out int question))
            {
                announce(plan.Questions[question].Spec, outcomes[question]!);
            }

            if ((series.WantsPlan || Led >= plan.RevisedAfter) && plan.Questions.Where((_, question) => outcomes.IsOpen(question)).Any())
            {
                Revise(planner);
            }
        }

        return [.. plan.Questions.Select((_, question) => outcomes[question])];
    }

    /// <summary>A plan that a limit has cut short is no better one: the attempts at work will meet the limit, and say how far they came.</summary>
    private void Revise(Func<Job, Plan> planner)
    {
        series.WantsPlan = false;
        Plan later = planner(job);
        if (later.Questions.Any(question => question.Refusal?.Stop is Stop.Time or Stop.Memory or Stop.Cancelled))
        {
            plan = plan with { RevisedAfter = null };
            return;
        }

        Adopt(later.RevisedAfter <= Led ? later with { RevisedAfter = null } : later);
    }

    /// <summary>An attempt that the new plan would make again goes on where it is.</summary>
    private void Adopt(Plan later)
    {
        Outcomes outcomes = series.Outcomes ??= new Outcomes(later.Questions.Count);
        outcomes.Begin(plan = later, keepsStops: attempts.Count > 0);
        List<Attempt> earlier = attempts;
        attempts =
        [
            .. plan.Approaches.Select((approach, rank) =>
                earlier.Find(attempt => attempt.TakesOver(approach, rank))
                    ?? new Attempt(job, approach, rank, outcomes, InterruptAll) { Scale = plan.Scale }),
        ];
        earlier.Except(attempts).ToList().ForEach(attempt => attempt.Abandon());
    }

    private void AbandonAll()
    {
        attempts.ForEach(attempt => attempt.Abandon());
        attempts = [];
        job.Show();
    }

    /// <summary>False if nothing is left to do.</summary>
    private bool RunRound()
    {
        attempts.FindAll(attempt => !attempt.IsLive).ForEach(attempt => attempt.Abandon());
        List<Attempt> live = attempts.FindAll(attempt => attempt.IsLive);
        List<Attempt> leaders = LeadersAmong(live), ready = leaders.Exists(IsReady) ? leaders.FindAll(IsReady) : leaders;
        if (ready.Count == 0)
        {
            return false;
        }

        Attempt lead = plan.Turns is Turns.InOrder or Turns.Apart ? ready[0] : ready.Aggregate((least, other) => Spent(other) < Spent(least) ? other : least);
        if (plan.Turns == Turns.Apart && !lead.IsStarted)
        {
            job.Budget.RestartClock();
        }

        double before = Spent(lead), length = Math.Max(FirstSlice, Growth * before);
        lead.HasLed = true;
        lead.Job.Show();
        Advance(lead, length);
        AdvanceRivals([.. live.Except(leaders).Where(rival => rival.Approach.Share is not null && IsReady(rival))], lead, length);
        lead.Await();
        series.Led += Spent(lead) - before;
        joined ??= HasWorked || Led >= LongestHeadStart ? Led : null;
        live.FindAll(attempt => attempt.NeedsMemory).ForEach(needy => MakeRoom(needy, leaders, lead));
        return true;
    }

    /// <summary>Rivals with one share divide it among them.</summary>
    private void AdvanceRivals(List<Attempt> rivals, Attempt lead, double length)
    {
        TimeSpan? limit = plan.Turns == Turns.Counted ? null : job.Options.Timeout;
        foreach (Attempt rival in joined is null ? [] : rivals)
        {
            Share share = rival.Approach.Share!;
            double due = (share.After(Led + length - joined!.Value, limit) / rivals.Count(other => other.Approach.Share == share)) - Spent(rival);
            if (due >= FirstSlice / 2)
            {
                if (plan.Turns != Turns.Concurrent || rival.Approach.Lane == lead.Approach.Lane)
                {
                    lead.Await();
                }

                Advance(rival, Math.Min(due, length));
                rival.Await();
            }
        }
    }

    private void Advance(Attempt attempt, double seconds, bool mayAskForMemory = true)
    {
        if (attempt.IsLive)
        {
            Slice slice = plan.Turns == Turns.Counted
                ? new(TimeSpan.MaxValue, 1 + (long)(plan.Scale * seconds * Budget.WorkPerSecond))
                : new(TimeSpan.FromSeconds(plan.Scale * seconds), long.MaxValue);
            attempt.Advance(slice, mayAskForMemory);
        }
    }

    /// <summary>Ends the least promising attempt: a rival, or else the largest. So one gives up for lack of memory only when it has had all of it.</summary>
    private void MakeRoom(Attempt needy, List<Attempt> leaders, Attempt lead)
    {
        if (!needy.NeedsMemory)
        {
            return;
        }

        IEnumerable<Attempt> others = attempts.Where(other => other != needy && other is { IsStarted: true, IsLive: true });
        if (!leaders.Contains(needy) && others.Any())
        {
            needy.MakeRoomFor(lead);
        }
        else if (others.MaxBy(other => (!leaders.Contains(other), other.Job.Budget.NativeBytes)) is Attempt victim)
        {
            victim.MakeRoomFor(needy);
        }
        else
        {
            Advance(needy, FirstSlice, mayAskForMemory: false);
            needy.Await();
        }
    }

    private static List<Attempt> LeadersAmong(List<Attempt> live)
    {
        HashSet<int> served = [];
        return live.FindAll(attempt => attempt.Open.Where(assignment => served.Add(assignment.Question)).ToList() is [_, ..]);
    }

    private static bool IsReady(Attempt attempt) => attempt.WaitsFor is not { IsLive: true };

    private double Spent(Attempt attempt) =>
        (plan.Turns == Turns.Counted ? (double)attempt.Job.Budget.Work / Budget.WorkPerSecond : attempt.Job.Budget.Elapsed.TotalSeconds) / plan.Scale;

    private void InterruptAll() => attempts.ForEach(attempt => attempt.Interrupt());
}
