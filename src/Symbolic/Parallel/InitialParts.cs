using System.Numerics;

namespace ExplicitCheck.Symbolic;

/// <summary>Splits the initial states. Parts that differ in a variable which no event writes have no reachable state in common.</summary>
internal static class InitialParts
{
    /// <summary>At most so many disjoint sets, and at least one, that together are the initial states.</summary>
    public static List<Bdd> Of(SymbolicModel symbolic, int count)
    {
        BddManager manager = symbolic.Manager;
        HashSet<int> written = [.. symbolic.Events.SelectMany(@event => @event.Written)];
        Bdd[] bits = [.. symbolic.Encoding.StateBits.OrderBy(written.Contains).ThenBy(manager.LevelOf).Select(manager.Variable)];
        List<(Bdd States, BigInteger Count)> parts = [Counted(symbolic.Initial)];
        while (parts.Count < count && parts.MaxBy(part => part.Count) is var largest && largest.Count > 1)
        {
            // An even split is best, but a part with two states always has some split.
            IEnumerable<Bdd> splitting = bits.Where(bit => largest.States.Intersects(bit) && !largest.States.IsSubsetOf(bit));
            Bdd divider = splitting.FirstOrDefault(bit => 2 * BigInteger.Abs((2 * Counted(largest.States & bit).Count) - largest.Count) <= largest.Count)
                ?? splitting.First();
            parts.Remove(largest);
            parts.AddRange(Counted(largest.States & divider), Counted(largest.States - divider));
        }

        return [.. parts.Select(part => part.States)];

        (Bdd States, BigInteger Count) Counted(Bdd states) => (states, states.Count(symbolic.Encoding.StateCube));
    }
}
