namespace ExplicitCheck.Explicit;

/// <summary>A Streett pair: <c>F G Quiet || G F Served</c>, over state formulas.</summary>
internal sealed record StreettPair(Formula Quiet, Formula Served);

/// <summary>
/// Takes conjuncts such as <c>G F a -> G F b</c> out of a path formula. Each would triple an automaton, and costs an acceptance
/// condition one bit.
/// </summary>
internal static class Premises
{
    /// <summary>The pairs, and what else a run must satisfy if the formula is to have the truth value. Null if there are too few to matter.</summary>
    public static (Formula Remainder, StreettPair[] Pairs)? Split(Formula path, bool truth)
    {
        // No prefix matters to pairs, so neither does an F before them.
        Formula wanted = truth ? path : Formulas.Not(path);
        wanted = Eventually(wanted) is Formula later && Operands<Conjunction>(later).All(part => PairOf(part) is not null) ? later : wanted;
        (Formula Part, StreettPair? Pair)[] parts = [.. Operands<Conjunction>(wanted).Select(part => (part, PairOf(part)))];
        StreettPair[] pairs = [.. parts.Select(part => part.Pair).OfType<StreettPair>()];

        // No prefix settles a pair, and none settles G true.
        return pairs.Length < 2 ? null
            : (Formulas.And([Formulas.Always(Formulas.True), .. parts.Where(part => part.Pair is null).Select(part => part.Part)]), pairs);
    }

    private static IEnumerable<Formula> Operands<T>(Formula formula) =>
        formula.PushNegation() is var positive && positive is T ? positive.Children.SelectMany(Operands<T>) : [positive];

    private static StreettPair? PairOf(Formula conjunct)
    {
        Formula[] ways = [.. Operands<Disjunction>(conjunct)];
        Formula[] quiet = [.. ways.Select(way => Always(Eventually(way))).OfType<Formula>().Where(Formulas.IsStateFormula)];
        Formula[] served = [.. ways.Select(way => Eventually(Always(way))).OfType<Formula>().Where(Formulas.IsStateFormula)];
        return quiet.Length == 1 && served.Length == ways.Length - 1 && served.Length > 0 ? new StreettPair(quiet[0], Formulas.Or(served)) : null;
    }

    private static Formula? Eventually(Formula? formula) => formula?.PushNegation() is Until { IsEventually: true } until ? until.Right : null;

    private static Formula? Always(Formula? formula) => formula?.PushNegation() is Release { IsAlways: true } release ? release.Right : null;
}
