namespace ExplicitCheck.Explicit;

/// <summary>A part of a graph has few cycles, and they may be long. A few dives often close a far shorter one.</summary>
internal static class ShortLassos
{
    private const int ShortEnough = 24;
    private const long MostWork = Budget.WorkPerSecond / 10;

    /// <summary>The same verdict, with the evidence of a brief local check where that is shorter.</summary>
    public static Decision Seek(CompiledModel compiled, Formula formula, Decision decision) => decision with
    {
        Explainer = budget =>
        {
            Explanation? best = decision.Explainer(budget);
            if (best?.Descendants().Any(node => node.Run is { LoopStart: not null, Steps.Count: > ShortEnough }) == true)
            {
                budget.TryWithin(MostWork, () =>
                    best = Local(compiled, formula, decision.Holds, budget) is { } other && Size(other) < Size(best) ? other : best);
            }

            return best;
        },
    };

    private static int Size(Explanation explanation) => explanation.Descendants().Sum(node => node.Run?.Steps.Count ?? 0);

    private static Explanation? Local(CompiledModel compiled, Formula formula, bool holds, Budget budget)
    {
        var atoms = new LocalAtoms(compiled, SpecProfile.Of(formula).WithJustice(compiled.Model));
        foreach (long length in LocalRound.Lengths(MostWork))
        {
            using var round = new LocalRound(compiled, formula, budget);
            if (round.Decide(atoms, selector: null, length, () => true) is Decision found)
            {
                return found.Holds == holds ? found.Explainer(budget) : throw new InternalErrorException("Two searches disagree.");
            }
        }

        return null;
    }
}
