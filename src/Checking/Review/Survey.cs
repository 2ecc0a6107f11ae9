namespace ExplicitCheck.Checking;

/// <summary>Clears suspicions: most in a few random steps, and the rest, if they can be cleared, in an unreduced search.</summary>
internal sealed class Survey(Job job, List<Suspicion> suspicions)
{
    /// <summary>With more initial states than this, the walks start from the first so many.</summary>
    private const int MostStarts = 1 << 14;

    private const int SampledStarts = 64;
    private const int LongestWalk = 2000;

    /// <summary>Whether the model has more initial states, or harder ones to find, than <see cref="Walk"/> has looked at.</summary>
    public bool HasManyStarts { get; private set; }

    private bool IsDone => suspicions.TrueForAll(suspicion => suspicion.IsCleared);

    /// <summary>Takes random steps on the interpreter. The seed is fixed, so a model always gets the same warnings.</summary>
    /// <param name="guards">How many guards it may evaluate.</param>
    public void Walk(long guards)
    {
        var random = new Random(1);
        List<long[]> starts = [];
        HasManyStarts = !job.Budget.TryWithin(Budget.WorkPerSecond / 10, () => FindStarts(starts, random)) || HasManyStarts;
        List<Step> steps = [];
        bool[] isEnabled = new bool[job.Model.Events.Count];
        for (int walk = 0; starts.Count > 0 && guards > 0 && !IsDone; walk++)
        {
            long[] state = starts[walk % starts.Count];
            for (int length = 0; length < LongestWalk && guards > 0 && !IsDone; length++)
            {
                job.Budget.Poll();
                guards -= isEnabled.Length + 1;
                steps.Clear();
                foreach (Event @event in job.Model.Events)
                {
                    Step? step = Interpreter.EnabledSteps(@event, state).FirstOrDefault();
                    isEnabled[@event.Index] = step is not null;
                    steps.AddRange(step is null ? [] : [step]);
                }

                foreach (Suspicion suspicion in suspicions)
                {
                    suspicion.IsCleared = suspicion.IsCleared
                        || suspicion.Events.Any(@event => isEnabled[@event.Index])
                        || suspicion.Conditions.Any(condition => Interpreter.Holds(condition, state));
                }

                if (steps.Count == 0)
                {
                    job.Deadlocks.Notice(state);
                    break;
                }

                state = Interpreter.Fire(steps[random.Next(steps.Count)], state);
            }
        }
    }

    /// <summary>True if it saw every reachable state, so that what is still suspect never happens.</summary>
    /// <param name="wantsDeadlocks">Whether to go on for the sake of deadlocks when nothing is suspect.</param>
    public bool Search(long mostStates, bool wantsDeadlocks)
    {
        Suspicion[] open = [.. suspicions.Where(suspicion => !suspicion.IsCleared)];
        CompiledConditions conditions = job.Compiled.Compile(
            [.. open.Select(suspicion => Expressions.Any([.. suspicion.Conditions, .. suspicion.Events.Select(@event => Expressions.All(@event.Guard))]))]);
        using var search = new ReachabilitySearch(
            job.Compiled, job.Budget, job.Options.Threads, keepsRuns: false, observers: () => new Observer(job, open, conditions, mostStates));
        try
        {
            while (!search.IsFinished && (!IsDone || (wantsDeadlocks && job.Deadlocks.Undeclared is null)))
            {
                search.Advance();
            }
        }
        catch (LimitException)
        {
            return false;
        }

        return search.IsFinished;
    }

    private void FindStarts(List<long[]> starts, Random random)
    {
        int seen = 0;
        foreach (long[] state in InitialStates.Of(job.Model, job.Budget))
        {
            if (++seen > MostStarts)
            {
                HasManyStarts = true;
                break;
            }

            if (seen <= SampledStarts)
            {
                starts.Add([.. state]);
            }
            else if (random.Next(seen) is < SampledStarts and int slot)
            {
                state.CopyTo(starts[slot], 0);
            }
        }
    }

    private sealed class Observer(Job job, Suspicion[] open, CompiledConditions conditions, long mostStates) : IStateObserver
    {
        private readonly ulong[] bits = new ulong[conditions.Words];

        public void Observe(long number, ReadOnlySpan<ulong> state, bool isDeadlock)
        {
            if (number >= mostStates)
            {
                throw new LimitException("the survey is large enough");
            }

            if (isDeadlock && job.Deadlocks.IsWatching)
            {
                job.Deadlocks.Notice(job.Compiled.Layout.Unpack(state));
            }

            conditions.Evaluate(state, bits);
            for (int i = 0; i < open.Length; i++)
            {
                if (((bits[i >> 6] >> i) & 1) != 0 && !open[i].IsCleared)
                {
                    open[i].IsCleared = true;
                }
            }
        }
    }
}
