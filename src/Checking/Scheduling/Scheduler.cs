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
    private readonly Turns turns;
    private readonly double scale;
    private readonly List<Attempt> attempts;
    private readonly long workBefore;

    /// <summary>The time that the leaders have had, and how much that was when their head start ended.</summary>
    private double led;
    private double? joined;

    private Scheduler(Job job, Plan plan, Outcomes outcomes)
    {
        (this.job, turns, scale, workBefore) = (job, plan.Turns, plan.Scale, job.Budget.Work);
        attempts = [.. plan.Approaches.Select((approach, rank) => new Attempt(job, approach, rank, outcomes, InterruptAll) { Scale = scale })];
    }

    private bool HasWorked => led >= HeadStart && job.Budget.Work - workBefore >= scale * HeadStart * Budget.WorkPerSecond;

    /// <summary>It goes by work, so that what a small model prints does not depend on the load of the machine.</summary>
    private bool IsLong => HasWorked || led >= LongestSilence;

    /// <summary>A result for each question; null where the plan neither serves nor refuses it.</summary>
    /// <param name="planner">Asked again whenever one of the job's transformations has to guess again.</param>
    /// <param name="announce">Told of each answer as it comes, once the run has turned out to be no short one.</param>
    public static RunResult?[] Run(Job job, Func<Job, Plan> planner, Action<Spec, RunResult>? announce = null)
    {
        for (Outcomes? outcomes = null; ;)
        {
            Plan plan = planner(job);
            (outcomes ??= new Outcomes(plan.Questions.Count)).Begin(plan);
            var scheduler = new Scheduler(job, plan, outcomes);
            try
            {
                while (scheduler.RunRound())
                {
                    while (announce is not null && scheduler.IsLong && outcomes.News.TryDequeue(out int question))
                    {
                        announce(plan.Questions[question].Spec, outcomes[question]!);
                    }
                }

                return [.. plan.Questions.Select((_, question) => outcomes[question])];
            }
            catch (FaultException fault)
            {
                if (!job.GuessAgain(fault))
                {
                    throw;
                }
            }
            finally
            {
                scheduler.attempts.ForEach(attempt => attempt.Abandon());
                job.Show();
            }
        }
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

        Attempt lead = turns is Turns.InOrder or Turns.Apart ? ready[0] : ready.Aggregate((least, other) => Spent(other) < Spent(least) ? other : least);
        if (turns == Turns.Apart && !lead.IsStarted)
        {
            job.Budget.RestartClock();
        }

        double before = Spent(lead), length = Math.Max(FirstSlice, Growth * before);
        lead.Job.Show();
        Advance(lead, length);
        AdvanceRivals([.. live.Except(leaders).Where(rival => rival.Approach.Share is not null && IsReady(rival))], lead, length);
        lead.Await();
        led += Spent(lead) - before;
        joined ??= HasWorked || led >= LongestHeadStart ? led : null;
        live.FindAll(attempt => attempt.NeedsMemory).ForEach(needy => MakeRoom(needy, leaders, lead));
        return true;
    }

    /// <summary>Rivals with one share divide it among them.</summary>
    private void AdvanceRivals(List<Attempt> rivals, Attempt lead, double length)
    {
        foreach (Attempt rival in joined is null ? [] : rivals)
        {
            Share share = rival.Approach.Share!;
            double due = (share.After(led + length - joined!.Value) / rivals.Count(other => other.Approach.Share == share)) - Spent(rival);
            if (due >= FirstSlice / 2)
            {
                if (turns != Turns.Concurrent || rival.Approach.Lane == lead.Approach.Lane)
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
            Slice slice = turns == Turns.Counted
                ? new(TimeSpan.MaxValue, 1 + (long)(scale * seconds * Budget.WorkPerSecond))
                : new(TimeSpan.FromSeconds(scale * seconds), long.MaxValue);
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
        (turns == Turns.Counted ? (double)attempt.Job.Budget.Work / Budget.WorkPerSecond : attempt.Job.Budget.Elapsed.TotalSeconds) / scale;

    private void InterruptAll() => attempts.ForEach(attempt => attempt.Interrupt());
}
