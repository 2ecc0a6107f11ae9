namespace ExplicitCheck.Models;

/// <summary>
/// Looks for firings of the moves, in fractions, that keep sums of counters within bounds: the simplex method as Dutertre and de Moura
/// have it, in exact integers. The unknowns are the moves, then the sums. A counter gets its row only once a solution takes it out of
/// range, so the work stays near the question. Each bound has a level, and a conflict names the levels that it rests on.
/// </summary>
internal sealed class Simplex(Counters counters, List<Summand[]> sums, Budget budget)
{
    /// <summary>Approximate values only guide the search. No conflict rests on one.</summary>
    public const double Tolerance = 1e-7;

    private const int EntriesPerWork = 4;

    private readonly List<Equation> rows = [];

    /// <summary>For each row, the value of its basic unknown times that one's factor.</summary>
    private readonly List<long> values = [];
    private readonly Dictionary<int, int> rowOfMove = [];
    private readonly Unknown?[] tracked = new Unknown?[sums.Count];
    private readonly Dictionary<int, Unknown> later = [];
    private readonly Stack<(Unknown Unknown, Bound Lower, Bound Upper)> trail = [];
    private readonly int moves = counters.Moves.Count;

    /// <summary>Every move is as often as its row says, or never, so they can share this.</summary>
    private readonly Unknown move = new() { Lower = new(0, 0) };

    /// <summary>The counters in the last solution.</summary>
    public double[] Marking { get; } = new double[counters.Initial.Count];

    /// <summary>Where <see cref="Undo"/> goes back to.</summary>
    public int Mark => trail.Count;

    public void Undo(int mark)
    {
        while (trail.Count > mark)
        {
            (Unknown unknown, Bound lower, Bound upper) = trail.Pop();
            (unknown.Lower, unknown.Upper) = (lower, upper);
        }
    }

    /// <summary>Whether the bounds alone rule it out.</summary>
    public bool Excludes(Inequality wanted) =>
        Find(wanted.Sum) is Unknown unknown && (wanted.IsUpper ? wanted.Value < unknown.Lower.Value : wanted.Value > unknown.Upper.Value);

    /// <summary>The conflict, if the bounds now contradict each other.</summary>
    public HashSet<int>? Assert(Inequality wanted, int level)
    {
        Unknown unknown = Find(wanted.Sum) ?? Track(wanted.Sum);
        if (Excludes(wanted))
        {
            return [level, wanted.IsUpper ? unknown.Lower.Level : unknown.Upper.Level];
        }

        if (wanted.IsUpper ? wanted.Value < unknown.Upper.Value : wanted.Value > unknown.Lower.Value)
        {
            trail.Push((unknown, unknown.Lower, unknown.Upper));
            (unknown.Lower, unknown.Upper) = wanted.IsUpper ? (unknown.Lower, new Bound(wanted.Value, level)) : (new(wanted.Value, level), unknown.Upper);
            long change = unknown.IsBasic ? 0 : checked(Math.Clamp(unknown.Value, unknown.Lower.Value, unknown.Upper.Value) - unknown.Value);
            for (int i = 0; change != 0 && i < rows.Count; i++)
            {
                values[i] = checked(values[i] - (change * rows[i][moves + wanted.Sum]));
            }

            unknown.Value += change;
        }

        return null;
    }

    /// <summary>The conflict; null if there is a solution, which is then in <see cref="Marking"/>.</summary>
    public HashSet<int>? Solve()
    {
        while (true)
        {
            // Bland's rule, lowest unknown first, rules out cycling.
            int row = -1;
            budget.Poll(1 + (rows.Count / 2));
            for (int i = 0; i < rows.Count; i++)
            {
                row = (row < 0 || rows[i].Basic < rows[row].Basic) && Direction(i) != 0 ? i : row;
            }

            if (row < 0 && !TrackStrays())
            {
                return null;
            }

            if (row >= 0 && !TryRepair(row))
            {
                return Conflict(rows[row], Direction(row));
            }
        }
    }

    private Unknown? Find(int sum) => sum < tracked.Length ? tracked[sum] : later.GetValueOrDefault(sum);

    private Unknown At(int unknown) => unknown < moves ? move : Find(unknown - moves)!;

    /// <summary>The way that the row's basic unknown must go to be within its bounds.</summary>
    private int Direction(int row)
    {
        Unknown basic = At(rows[row].Basic);
        Int128 value = values[row], scale = rows[row][rows[row].Basic];
        return basic.Lower.IsSet && value < scale * basic.Lower.Value ? 1 : basic.Upper.IsSet && value > scale * basic.Upper.Value ? -1 : 0;
    }

    private bool TryRepair(int row)
    {
        (Equation old, int direction) = (rows[row], Direction(row));
        int at = 0;
        while (at < old.Unknowns.Length && (old.Unknowns[at] == old.Basic || IsStuck(At(old.Unknowns[at]), rises: old.Factors[at] < 0 == direction > 0)))
        {
            at++;
        }

        if (at == old.Unknowns.Length)
        {
            return false;
        }

        int entering = old.Unknowns[at];
        Unknown leaving = At(old.Basic);
        (leaving.IsBasic, leaving.Value, At(entering).IsBasic) = (false, direction > 0 ? leaving.Lower.Value : leaving.Upper.Value, true);
        rowOfMove.Remove(old.Basic);
        if (entering < moves)
        {
            rowOfMove[entering] = row;
        }

        Equation pivot = old.SolvedFor(entering);
        for (int i = 0; i < rows.Count; i++)
        {
            if (i == row || rows[i][entering] != 0)
            {
                values[i] = ValueOf(rows[i] = i == row ? pivot : rows[i].Without(pivot));
                budget.Poll(8 + ((rows[i].Unknowns.Length + pivot.Unknowns.Length) / EntriesPerWork));
            }
        }

        return true;

        static bool IsStuck(Unknown unknown, bool rises) => (rises ? unknown.Upper : unknown.Lower) is { IsSet: true } end && end.Value == unknown.Value;
    }

    private long ValueOf(Equation row)
    {
        long value = row.Constant;
        for (int i = row.Unknowns.Length - 1; i >= 0 && row.Unknowns[i] >= moves; i--)
        {
            value = row.Unknowns[i] == row.Basic ? value : checked(value - (row.Factors[i] * At(row.Unknowns[i]).Value));
        }

        return value;
    }

    /// <summary>Works out the marking, and gives a row to each counter that is out of its range. False if none is.</summary>
    private bool TrackStrays()
    {
        budget.Poll(1 + (Marking.Length / EntriesPerWork) + rowOfMove.Count);
        for (int counter = 0; counter < Marking.Length; counter++)
        {
            Marking[counter] = counters.Initial[counter];
        }

        foreach ((int fired, int row) in rowOfMove)
        {
            double times = (double)values[row] / rows[row][fired];
            Array.ForEach(counters.Moves[fired].Effect, term => Marking[term.Index] += times * term.Factor);
        }

        int before = rows.Count;
        for (int counter = 0; counter < Marking.Length; counter++)
        {
            if (tracked[counter] is null && (Marking[counter] < -Tolerance || Marking[counter] > counters.Most[counter] + Tolerance))
            {
                Track(counter);
            }
        }

        return rows.Count > before;
    }

    private Unknown Track(int sum)
    {
        var unknown = new Unknown { IsBasic = true };
        if (sum < Marking.Length)
        {
            (unknown.Lower, unknown.Upper) = (new(0, 0), counters.Most[sum] is long most ? new(most, 0) : unknown.Upper);
        }

        _ = sum < tracked.Length ? tracked[sum] = unknown : later[sum] = unknown;
        Dictionary<int, long> factors = [];
        long constant = Expand(sums[sum], -1, factors);
        int[] firings = [.. factors.Where(term => term.Value != 0).Select(term => term.Key).Order()];
        var row = new Equation(moves + sum, [.. firings, moves + sum], [.. firings.Select(fired => factors[fired]), 1], checked(-constant));
        foreach (int fired in firings.Where(rowOfMove.ContainsKey))
        {
            row = row.Without(rows[rowOfMove[fired]]);
            budget.Poll(8 + (row.Unknowns.Length / EntriesPerWork));
        }

        rows.Add(row);
        values.Add(ValueOf(row));
        return unknown;
    }

    /// <summary>Adds what each move does to so many times the sum, and returns what that is at the start.</summary>
    private long Expand(Summand[] sum, long times, Dictionary<int, long> factors)
    {
        long start = 0, work = 8;
        foreach (Summand term in sum)
        {
            start = checked(start + (times * term.Factor * counters.Initial[term.Index]));
            foreach (Summand change in counters.Changes[term.Index])
            {
                factors[change.Index] = checked(factors.GetValueOrDefault(change.Index) + (times * term.Factor * change.Factor));
                work++;
            }
        }

        budget.Poll(work);
        return start;
    }

    /// <summary>
    /// The row is a certificate by Farkas's lemma. It is checked against the moves themselves, so that no verdict rests on the pivots:
    /// it must be true of any firings, and false within the bounds.
    /// </summary>
    private HashSet<int> Conflict(Equation row, int direction)
    {
        Dictionary<int, long> rest = [];
        HashSet<int> levels = [];
        Int128 start = 0, nearest = 0;
        bool isBounded = true;
        foreach ((int unknown, long factor) in row.Unknowns.Zip(row.Factors))
        {
            if (unknown < moves)
            {
                rest[unknown] = checked(rest.GetValueOrDefault(unknown) + factor);
            }
            else
            {
                start += Expand(sums[unknown - moves], factor, rest);
            }

            Bound end = factor > 0 == direction > 0 ? At(unknown).Lower : At(unknown).Upper;
            (isBounded, nearest) = (isBounded && end.IsSet, checked(nearest + ((Int128)factor * end.Value)));
            levels.Add(end.Level);
        }

        return isBounded && rest.Values.All(factor => factor == 0) && Int128.Sign(nearest - start) == direction
            ? levels
            : throw new InternalErrorException("The certificate that the state equation has no solution is wrong.");
    }

    private readonly record struct Bound(long Value, int Level)
    {
        public bool IsSet => Level >= 0;
    }

    private sealed class Unknown
    {
        public Bound Lower { get; set; } = new(long.MinValue, -1);

        public Bound Upper { get; set; } = new(long.MaxValue, -1);

        public bool IsBasic { get; set; }

        /// <summary>Only while it is not basic.</summary>
        public long Value { get; set; }
    }
}
