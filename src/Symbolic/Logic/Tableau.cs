namespace ExplicitCheck.Symbolic;

/// <summary>
/// The tableau of Clarke, Grumberg and Hamaguchi: a state bit for each temporal operator, which promises what holds from the next state on.
/// </summary>
internal sealed class Tableau(ReachableSpace space, Func<Formula, Bdd> label)
{
    private readonly BddManager manager = space.Symbolic.Manager;
    private readonly Dictionary<Formula, Bdd> known = [];

    /// <summary>Each bit, and what it promises of the next node.</summary>
    private readonly List<(int Bit, Bdd Promise)> promises = [];

    /// <summary>Each eventuality is met, or no longer claimed, infinitely often.</summary>
    public List<Bdd> Justice { get; } = [];

    /// <summary>The nodes whose fair runs satisfy a path formula.</summary>
    public Bdd Claims(Formula formula) => known.Remember(formula, () => formula.IsStateFormula() ? Simplified(label(formula)) : Expand(formula));

    /// <summary>Call it once all formulas have been claimed.</summary>
    public Product ToProduct()
    {
        if (promises.Count == 0)
        {
            return new Product(space);
        }

        int[] bits = [.. promises.Select(promise => promise.Bit)];
        Renaming toNext = manager.NewRenaming(bits.Select(bit => (bit, bit + 1)));
        Bdd link = manager.All(promises.Select(promise => manager.Variable(promise.Bit).Iff(promise.Promise.Rename(toNext))));
        Bdd steady = manager.All(promises.Select(promise => manager.Variable(promise.Bit).Iff(promise.Promise)));
        return new Product(space, bits, new Relation(link, manager.Cube(bits)), steady);
    }

    /// <summary>Unreachable states do not matter, and leaving them open often undoes the intersection with the reachable ones.</summary>
    private Bdd Simplified(Bdd states) => states.Restrict(space.States) is var loose && loose.Size() < states.Size() ? loose : states;

    private Bdd Expand(Formula formula)
    {
        Bdd[] parts = [.. formula.Children.Select(Claims)];
        switch (formula)
        {
            case Negation:
                return !parts[0];
            case Conjunction:
                return manager.All(parts);
            case Disjunction:
                return manager.Any(parts);
            case Equivalence:
                return parts[0].Iff(parts[1]);
            case not (Next or Until or Release):
                throw InternalErrorException.Unhandled(formula);
        }

        int bit = space.Symbolic.SpareBit(promises.Count);
        Bdd later = manager.Variable(bit);
        if (formula is Next)
        {
            promises.Add((bit, parts[0]));
            return later;
        }

        Bdd now = formula is Until ? parts[1] | (parts[0] & later) : parts[1] & (parts[0] | later);
        promises.Add((bit, now));
        Justice.Add(formula is Until ? !now | parts[1] : now | !parts[1]);
        return now;
    }
}
