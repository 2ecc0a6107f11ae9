namespace ExplicitCheck.Explicit;

/// <summary>Shortens a run of which only the last state matters.</summary>
internal sealed class GoalShortening(Walker walker, Func<bool> isGoal, Budget budget, long allowance) : Shortening(walker, budget, allowance)
{
    private LoopEraser<Step> latest = new(0);

    public Trail Of(Trail trail)
    {
        (Start, Best) = (trail.Start, [.. trail.Steps]);
        Try(Best);
        Improve();
        return new Trail(Start, Best);
    }

    protected override bool Try(IEnumerable<Step> steps)
    {
        Walker.Restart(Start);
        latest = new(Walker.State.Hash);
        foreach (Step step in steps.TakeWhile(_ => !isGoal()))
        {
            if (Walker.CanTake(step) && Walker.Take(step))
            {
                Walker.State.Spend(12);
                Walker.Forget();
                latest.Add(step, Walker.State.Hash);
            }
        }

        bool isBetter = isGoal() && latest.Steps.Count < Best.Count;
        Best = isBetter ? latest.Steps : Best;
        return isBetter;
    }

    /// <summary>From each state, takes the step that leads furthest along the run.</summary>
    protected override void SearchNear()
    {
        if (!HasTime)
        {
            return;
        }

        Try(Best);
        Walker.Restart(Start);
        for (int place = 0; place < Best.Count && !isGoal();)
        {
            (Step next, int furthest) = (Best[place], place + 1);
            foreach (int @event in HasTime ? Walker.State.Enabled.ToArray() : [])
            {
                if (Walker.StepOf(@event, random: null) is Step step && Walker.Take(step))
                {
                    int reached = isGoal() ? Best.Count : latest.Places.GetValueOrDefault(Walker.State.Hash);
                    (next, furthest) = reached > furthest ? (step, reached) : (next, furthest);
                    Walker.TakeBack();
                }
            }

            Walker.Take(next);
            place = furthest;
        }

        Try(Walker.Trail.Steps);
    }
}
