namespace ExplicitCheck.Models;

/// <summary>A trap is a set of counters of which each move that lowers one leaves one positive. If one is positive at the start, one always is.</summary>
internal static class Traps
{
    /// <summary>A small trap that is marked at the start and empty in the marking; null if there is none.</summary>
    public static HashSet<int>? EmptyIn(double[] marking, Counters counters, Budget budget)
    {
        bool[] isInside = Array.ConvertAll(marking, tokens => tokens < Simplex.Tolerance);
        if (!Enumerable.Range(0, marking.Length).Any(IsMarkedInside))
        {
            return null;
        }

        // The largest trap is what is left when no move leads out.
        for (bool hasShrunk = true; hasShrunk;)
        {
            hasShrunk = false;
            budget.Poll(counters.Moves.Count);
            for (int i = counters.Moves.Count - 1; i >= 0; i--)
            {
                foreach (Summand term in Array.Exists(counters.Moves[i].Fills, counter => isInside[counter]) ? [] : counters.Moves[i].Effect)
                {
                    if (term.Factor < 0 && isInside[term.Index])
                    {
                        (isInside[term.Index], hasShrunk) = (false, true);
                    }
                }
            }
        }

        List<int> members = [.. Enumerable.Range(0, marking.Length).Where(IsMarkedInside).Take(1)];
        HashSet<int> trap = [.. members];
        for (int i = 0; i < members.Count; i++)
        {
            foreach (int[] filled in counters.Changes[members[i]].Where(change => change.Factor < 0).Select(change => counters.Moves[change.Index].Fills))
            {
                if (!Array.Exists(filled, trap.Contains))
                {
                    members.Add(filled.First(counter => isInside[counter]));
                    trap.Add(members[^1]);
                }
            }
        }

        return trap.Count > 0 ? trap : null;

        bool IsMarkedInside(int counter) => isInside[counter] && counters.Initial[counter] > 0;
    }
}
