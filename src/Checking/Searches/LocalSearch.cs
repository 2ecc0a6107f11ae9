namespace ExplicitCheck.Checking;

/// <summary>
/// Checks each spec on the fly, in rounds of growing length. In a round a spec gets a graph of its own, and many short dives, a few
/// longer ones and one long one, each in another order: in a huge space, one dive that starts badly never comes back.
/// </summary>
internal sealed class LocalSearch(Attempt attempt) : Search(attempt)
{
    /// <summary>In steps looked at.</summary>
    private const long ShortestDive = 256, FirstRound = 2048, LongestRetry = 1 << 15;

    private const int RoundGrowth = 3, DivesPerLonger = 6, MostDives = 216, Retries = 24;

    /// <summary>Building automata may take so much work for each step of a round.</summary>
    private const int AutomatonWork = 64;

    private static readonly DiveOrder[] Orders = [.. Enum.GetValues<DiveOrder>(), DiveOrder.Lured];

    private readonly Dictionary<Assignment, (LocalAtoms Atoms, IEventSelector? Selector)?> prepared = [];
    private StateGraph? graph;
    private int seed;

    public static Method Method { get; } = new("depth first, on the fly", attempt => new LocalSearch(attempt));

    protected override RunResult Counts => new() { States = graph?.Count ?? 0, Transitions = graph?.Transitions ?? 0 };

    protected override bool Rambles => true;

    private ReductionPlanner Reductions => field ??= new(Job.Compiled, Budget);

    protected override void Run()
    {
        List<Assignment> waiting = [.. Open.OrderBy(assignment => SpecProfile.Of(assignment.Spec).Size)];
        long last = Job.Options.Timeout is null && Approach.Horizon is { } horizon ? horizon.States / 8 : long.MaxValue / AutomatonWork / RoundGrowth;
        for (long length = FirstRound; waiting.Count > 0 && length <= last; length *= RoundGrowth)
        {
            waiting = waiting.FindAll(assignment => Open.Contains(assignment) && TakeTurn(assignment, length));
        }
    }

    /// <summary>Whether a longer turn might help.</summary>
    private bool TakeTurn(Assignment assignment, long length)
    {
        Budget.Phase = $"searching depth first for {assignment.Spec.Name}";
        if (prepared.Remember(assignment, () => Prepare(assignment)) is not (LocalAtoms atoms, var selector))
        {
            return false;
        }

        using StateGraph own = graph = new StateGraph(Job.Compiled, hasEvents: true, Budget);
        var space = new LocalGraph(own, atoms, selector);
        var automata = new Budget(Budget);
        var check = new LocalCheck(space, assignment.Spec.Formula, automata);
        (bool? holds, bool isCut) = (null, true);
        automata.TryWithin(AutomatonWork * length, () =>
        {
            foreach (long limit in Limits(length).TakeWhile(_ => holds is null && Open.Contains(assignment)))
            {
                DiveOrder order = Orders[seed % Orders.Length];
                var dive = new Dive(space, seed++, order, limit, isThorough: limit == length);
                holds = check.Run(dive);
                isCut = dive.IsCut || limit < length;

                // Other dives of the kind that worked may leave a shorter run in the graph.
                for (long retry = 0, best = dive.Steps; holds is not null && best <= LongestRetry && retry < Retries; retry++)
                {
                    var again = new Dive(space, seed++, order, best, isThorough: false);
                    best = new LocalCheck(space, assignment.Spec.Formula, automata).Run(again) is null ? best : Math.Min(best, again.Steps);
                }
            }
        });
        if (holds is bool verdict)
        {
            RunResult result = ResultOf(assignment, check.Explain(verdict), isFinished: false);
            Answer(assignment, result with { Reason = "the depth-first search stopped once the verdict was certain" });
        }

        return holds is null && isCut;
    }

    /// <summary>Null if the search is to be reduced, and cannot be.</summary>
    private (LocalAtoms, IEventSelector?)? Prepare(Assignment assignment)
    {
        ReductionPlan? reducer = assignment.Reducer;
        if (reducer is null && Approach.Reduction != Reduction.None)
        {
            Formula? standIn = null;
            Budget.TryWithin(Budget.WorkPerSecond / 20, () => standIn = Stuttering.StandIn(assignment.Spec.Formula, Budget));
            reducer = standIn is null ? null : Reductions.Plan(SpecProfile.Of(standIn), Reduction.Auto, explain: false);
            if (reducer is not { NeedsGraph: true })
            {
                return null;
            }
        }

        return (new LocalAtoms(Job.Compiled, SpecProfile.Of(assignment.Spec).WithJustice(Job.Model)), reducer?.NewSteadySelector());
    }

    private static IEnumerable<long> Limits(long length)
    {
        for (int dives = MostDives; dives > 0; dives /= DivesPerLonger)
        {
            for (int dive = 0; dive < dives && length / dives >= ShortestDive; dive++)
            {
                yield return length / dives;
            }
        }
    }
}
