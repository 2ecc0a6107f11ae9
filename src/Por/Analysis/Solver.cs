namespace ExplicitCheck.Por;

/// <summary>Decides small questions about values by halving the variables' ranges. Past a fixed effort the answer is "maybe".</summary>
internal static class Solver
{
    /// <summary>The largest expression, in nodes, that is worth reasoning about.</summary>
    public const int LargestTerm = 400;

    private const int MostSplits = 96;

    /// <summary>False only if no state inside the bounds makes all the claims true. The one most likely to be false should come first.</summary>
    /// <param name="wide">More claims, over so many variables that they are only tested, and nothing is halved for their sake.</param>
    public static bool MayHold(Bounds bounds, List<Expression> claims, Expression[]? wide = null)
    {
        if (claims.Contains(Expressions.False))
        {
            return false;
        }

        // Leaving a claim out can only turn "no" into "maybe".
        int splits = MostSplits;
        return Search(bounds, claims.FindAll(claim => claim.IsWithin(LargestTerm)), wide ?? [], ref splits);
    }

    private static bool Search(Bounds bounds, List<Expression> claims, Expression[] wide, ref int splits)
    {
        foreach (Expression claim in claims)
        {
            bounds = bounds.Assume(claim);
        }

        List<Expression> open = [];
        foreach (Expression claim in claims)
        {
            Expression rest = claim.Simplify(bounds);
            if (rest is Constant { Value: 0 })
            {
                return false;
            }

            open.AddRange(rest.Conjuncts());
        }

        if (Narrowest(open, bounds) is not Variable variable || --splits < 0)
        {
            return !Array.Exists(wide, claim => bounds.Estimate(claim).IsFalse);
        }

        Interval range = bounds[variable];
        long middle = range.Low + ((range.High - range.Low) / 2);
        return Search(bounds.With(variable, range with { High = middle }), open, wide, ref splits)
            || Search(bounds.With(variable, range with { Low = middle + 1 }), open, wide, ref splits);
    }

    private static Variable? Narrowest(List<Expression> claims, Bounds bounds)
    {
        Variable? best = null;
        for (int i = 0; i < claims.Count && best is null; i++)
        {
            // The cells of an array matter only once its index is known.
            foreach (Expression part in claims[i].Descendants())
            {
                if (part is Read { Variable: var variable } && !bounds[variable].IsSingle && (best is null || bounds[variable].Size < bounds[best].Size))
                {
                    best = variable;
                }
            }
        }

        return best;
    }
}
