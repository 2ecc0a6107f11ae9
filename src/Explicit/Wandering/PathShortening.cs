namespace ExplicitCheck.Explicit;

/// <summary>Shortens a finite run or a lasso that is judged as a whole.</summary>
internal sealed class PathShortening(Walker walker, Func<Run, bool> willDo, Budget budget, long allowance) : Shortening(walker, budget, allowance)
{
    /// <summary>Stands among the steps where the loop begins. A loop without steps is the repetition of a deadlock.</summary>
    private static readonly Step Knot = new(new Event(-1, "", []), []);

    private Run? shortest;

    public Run Of(Run run)
    {
        (Start, Best, shortest) = (run.States[0], [.. run.Steps.OfType<Step>()], run);
        if (run.LoopStart is int loop)
        {
            Best.Insert(Math.Min(loop, Best.Count), Knot);
        }

        Improve();
        return shortest;
    }

    protected override bool Try(IEnumerable<Step> steps)
    {
        (int? loop, ulong knot) = (null, 0);
        Walker.Restart(Start);
        foreach (Step step in steps)
        {
            if (ReferenceEquals(step, Knot))
            {
                (loop, knot) = (Walker.Depth, Walker.State.Hash);
            }
            else if (Walker.CanTake(step))
            {
                Walker.Take(step);
            }
        }

        bool isStuck = loop == Walker.Depth;
        if (Walker.Depth + (loop is null ? 0 : 1) >= Best.Count || (loop is null) != (shortest!.LoopStart is null)
            || (loop is not null && Walker.State.Hash != knot) || (isStuck && Walker.AnyStep(random: null) is not null))
        {
            return false;
        }

        Trail trail = Walker.Trail;
        Run run = Walker.RunOf(trail) with { LoopStart = loop };
        if (isStuck)
        {
            run.States.Add(ReadOnlySpan<Change>.Empty);
            run = run with { Steps = [.. run.Steps, null] };
        }

        if (!willDo(run))
        {
            return false;
        }

        (Best, shortest) = (loop is int start ? [.. trail.Steps.Take(start), Knot, .. trail.Steps.Skip(start)] : [.. trail.Steps], run);
        return true;
    }
}
