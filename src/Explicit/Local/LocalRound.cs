namespace ExplicitCheck.Explicit;

/// <summary>
/// One round of a local check, on a graph of its own: many short dives, a few longer ones and one long one, each in another order.
/// In a huge space, one dive that starts badly never comes back.
/// </summary>
internal sealed class LocalRound(CompiledModel compiled, Formula formula, Budget budget) : IDisposable
{
    /// <summary>In steps looked at.</summary>
    private const long ShortestDive = 256, FirstRound = 2048, LongestRetry = 1 << 15;

    private const int RoundGrowth = 3, DivesPerLonger = 6, MostDives = 216, Retries = 24;

    /// <summary>Building automata may take so much work for each step of a round.</summary>
    private const int AutomatonWork = 64;

    private static readonly DiveOrder[] Orders = [.. Enum.GetValues<DiveOrder>(), DiveOrder.Lured];

    public StateGraph Graph { get; } = new(compiled, hasEvents: true, budget);

    /// <summary>Whether a longer round might tell more.</summary>
    public bool IsCut { get; private set; } = true;

    /// <summary>The lengths of the rounds, up to a limit.</summary>
    public static IEnumerable<long> Lengths(long last = long.MaxValue)
    {
        for (long length = FirstRound; length <= Math.Min(last, long.MaxValue / AutomatonWork / RoundGrowth); length *= RoundGrowth)
        {
            yield return length;
        }
    }

    /// <summary>Null if it cannot tell. Call it once.</summary>
    /// <param name="isWanted">Asked between dives.</param>
    public Decision? Decide(LocalAtoms atoms, IEventSelector? selector, long length, Func<bool> isWanted)
    {
        var space = new LocalGraph(Graph, atoms, selector);
        var automata = new Budget(budget);
        var check = new LocalCheck(space, formula, automata);
        int seed = (int)(length % 1_000_003);
        bool? holds = null;
        automata.TryWithin(AutomatonWork * length, () =>
        {
            foreach ((int place, long limit) in Limits(length).Index().TakeWhile(_ => holds is null && isWanted()))
            {
                DiveOrder order = Orders[(place + (length / FirstRound)) % Orders.Length];
                var dive = new Dive(space, seed++, order, limit, isThorough: limit == length);
                holds = check.Run(dive);
                IsCut = dive.IsCut || limit < length;

                // Other dives of the kind that worked may leave a shorter run in the graph.
                for (long retry = 0, best = dive.Steps; holds is not null && best <= LongestRetry && retry < Retries; retry++)
                {
                    var again = new Dive(space, seed++, order, best, isThorough: false);
                    best = new LocalCheck(space, formula, automata).Run(again) is null ? best : Math.Min(best, again.Steps);
                }
            }
        });
        return holds is bool verdict ? check.Explain(verdict) : null;
    }

    public void Dispose() => Graph.Dispose();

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
