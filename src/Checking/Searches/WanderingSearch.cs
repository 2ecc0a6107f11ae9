namespace ExplicitCheck.Checking;

/// <summary>Looks for the runs that settle questions of reachability, by random walks and best-first searches in turn. It proves nothing else.</summary>
internal sealed class WanderingSearch(Attempt attempt) : Search(attempt)
{
    /// <summary>The work of the first best-first search for each goal. It doubles from round to round.</summary>
    private const long FirstSearch = Budget.WorkPerSecond / 500;

    /// <summary>Without a time limit, it goes on for so long after all searches that could finish have stopped.</summary>
    private const long LastEffort = Budget.WorkPerSecond / 2;

    private const int MostStarts = 64;

    private readonly Attempt attempt = attempt;
    private readonly List<long[]> starts = [];
    private readonly bool hasOpenVariables = attempt.Job.Model.Variables.Any(variable => variable.Initial is null);
    private Walker? walker;
    private long drawing;

    public static Method Method { get; } = new("random walks and best-first search", attempt => new WanderingSearch(attempt));

    protected override RunResult Counts => new() { Transitions = walker?.Taken ?? 0 };

    private IEnumerable<ReachabilityQuestion> Questions => Open.SelectMany(assignment => SpecProfile.Of(assignment.Spec).Questions!);

    /// <summary>Seeded, so that a run repeats; but not alike after the bounds of a net were guessed again.</summary>
    private Random Random => field ??= new(Job.Model.Variables.Sum(variable => variable.Domain.Bits));

    protected override void Run()
    {
        Announce("wandering for");
        try
        {
            if (NextStart() is long[] start)
            {
                walker = new Walker(Job.Model, start, Budget);
                Wander(walker, new Aims(walker, [.. Questions], Budget));
            }
        }
        catch (FaultException fault) when (fault.Run is null)
        {
            Run run = walker?.RunOf(walker.Trail) ?? new Run([starts[0]], []);
            throw Named(fault, run.States[^1]).ReachedBy(() => run);
        }
    }

    private void Wander(Walker walker, Aims aims)
    {
        var walks = new RandomWalks(walker, aims, Random);
        var bestFirst = new BestFirst(walker, aims, Random, Budget);
        (long walking, long searching, long length, long end) = (0, 0, FirstSearch, long.MaxValue);
        for (int turn = 0, open = Open.Count(); aims.Open.Length > 0 && Budget.Work < end;)
        {
            long[] start = NextStart()!;
            long before = Budget.Work;
            bool isWalk = walking <= (2 * searching) + length;
            if (isWalk)
            {
                walks.Walk(start);
                walking += Budget.Work - before;
            }
            else
            {
                (turn, length) = turn < aims.Open.Length ? (turn, length) : (0, Math.Min(2 * length, 2 * Budget.WorkPerSecond));
                bestFirst.Search(start, aims.Open[turn++], length);
                searching += Math.Max(FirstSearch, Budget.Work - before);
            }

            if (aims.IsMet)
            {
                Settle(aims, isWalk ? "a random walk" : "a best-first search");
            }

            if (Budget.Work > before && open != Open.Count())
            {
                open = Open.Count();
                aims.KeepOnly(Questions);
            }

            end = attempt.HasLed && Job.Options.Timeout is null ? Math.Min(end, Budget.Work + LastEffort) : end;
        }
    }

    private void Settle(Aims aims, string finder)
    {
        // An answer is at hand, and should not wait for the next share.
        attempt.Prolong(aims.Allowance + (Budget.WorkPerSecond / 20));
        aims.Collect();
        foreach (Assignment assignment in Open)
        {
            if (aims.Decide(assignment.Spec.Formula) is Decision decision)
            {
                RunResult result = ResultOf(assignment, decision, isFinished: false);
                Answer(assignment, result with { Reason = RunResult.Join($"{finder} found the run", result.Reason) });
            }
        }

        aims.KeepOnly(Questions);
    }

    /// <summary>Draws a new initial state as long as that takes a small part of the work. Null if the model has none.</summary>
    private long[]? NextStart()
    {
        while (starts.Count == 0 || (8 * drawing < Budget.Work && hasOpenVariables))
        {
            long before = Budget.Work;
            long[]? drawn = null;
            bool isDone = Budget.TryWithin(FirstSearch + drawing, () => drawn = InitialStates.Of(Job.Model, Budget, Random).FirstOrDefault());
            Budget.Poll(Job.Model.Variables.Count * 8);
            drawing += Budget.Work - before;
            if (isDone)
            {
                starts.RemoveRange(0, starts.Count / MostStarts);
                starts.AddRange(drawn is null ? [] : [drawn]);
                return drawn;
            }
        }

        return starts[Random.Next(starts.Count)];
    }

    /// <summary>The interpreter tells which guard or observation it was, if it was one.</summary>
    private FaultException Named(FaultException fault, long[] state)
    {
        try
        {
            Interpreter.Watch(Job.Model, state);
            _ = Job.Model.Events.Count(@event => Interpreter.IsEnabled(@event, state));
            return fault;
        }
        catch (FaultException named)
        {
            return named;
        }
    }
}
