namespace ExplicitCheck.Formats;

/// <summary>
/// The simplex method, in exact integers, on <c>marking = initial + effects * firings</c>. The unknowns are the places, then the
/// transitions. The initial marking is a feasible start, and each place's search goes on from where the last one ended.
/// </summary>
internal sealed class StateEquation
{
    /// <summary>The entries that all searches together may touch. It counts work, not time, so that a net always gets the same bounds.</summary>
    private const long WorkLimit = 60_000_000;

    private readonly Equation[] rows;
    private long work;

    /// <param name="changes">For each place, what transitions add to it, in their order.</param>
    public StateEquation(Net net, ILookup<int, (int Transition, long Change)> changes) => rows =
    [
        .. net.Places.Select((place, i) => new Equation(
            i,
            [i, .. changes[i].Select(entry => net.Places.Count + entry.Transition)],
            [1, .. changes[i].Select(entry => -entry.Change)],
            place.Tokens)),
    ];

    /// <summary>
    /// Positive weights on places, this one among them, whose sum no transition increases and which bound it best.
    /// Null if there are none, or if the work or the numbers grow too large.
    /// </summary>
    public IReadOnlyList<NetArc>? WeightsThatBound(int place)
    {
        try
        {
            return Maximise(place) is Equation row
                ? [.. row.Unknowns.Zip(row.Factors, (unknown, factor) => new NetArc(unknown, factor)).Where(term => term.Place < rows.Length)]
                : null;
        }
        catch (OverflowException)
        {
            // A pivot was left half done, so the rows are of no more use.
            work = WorkLimit;
            return null;
        }
    }

    /// <summary>Pivots until the place's row has no negative factor. Bland's rule, lowest unknown first, rules out cycling.</summary>
    private Equation? Maximise(int place)
    {
        while (work < WorkLimit)
        {
            work += rows.Length;
            Equation? own = Array.Find(rows, row => row.Basic == place);
            int negative = own is null ? -1 : Array.FindIndex(own.Factors, factor => factor < 0);
            if (own is not null && negative < 0)
            {
                return own;
            }

            if (!TryEnter(own is null ? place : own.Unknowns[negative]))
            {
                return null;
            }
        }

        return null;
    }

    /// <summary>Raises an unknown until another reaches 0. False if none does.</summary>
    private bool TryEnter(int unknown)
    {
        List<int> touched = [];
        int leaving = -1;
        for (int i = 0; i < rows.Length; i++)
        {
            long factor = rows[i][unknown];
            if (factor != 0)
            {
                touched.Add(i);
            }

            if (factor > 0 && (leaving < 0 || rows[i].RunsOutBefore(rows[leaving], unknown)))
            {
                leaving = i;
            }
        }

        if (leaving < 0)
        {
            return false;
        }

        Equation pivot = rows[leaving] = rows[leaving] with { Basic = unknown };
        foreach (int i in touched.Where(i => i != leaving).TakeWhile(_ => work < WorkLimit))
        {
            work += 4L * (rows[i].Unknowns.Length + pivot.Unknowns.Length);
            rows[i] = rows[i].Without(pivot);
        }

        return true;
    }
}
