namespace ExplicitCheck.Symbolic;

/// <summary>
/// The graph that runs move in: a state space in which deadlocks repeat, alone or in step with a tableau.
/// A point is a set of one node.
/// </summary>
/// <param name="bits">The state bits of the tableau.</param>
/// <param name="link">How those bits change, given the state that the model has just entered.</param>
/// <param name="steady">The nodes that a step can enter with those bits unchanged.</param>
internal sealed class Product(ReachableSpace space, IReadOnlyList<int> bits, Relation? link, Bdd steady)
{
    private readonly BddManager manager = space.Symbolic.Manager;

    public Product(ReachableSpace space)
        : this(space, [], null, space.Symbolic.Manager.True)
    {
    }

    /// <summary>The deadlocks, if they are known to be the only nodes on a cycle.</summary>
    public Bdd? OnlyLoops => link is null && space.Layers is not null ? space.Deadlocks : null;

    /// <summary>The states of the model in a set of nodes.</summary>
    public Bdd Project(Bdd set) => link is null ? set : set.Exists(link.Written);

    /// <summary>The successors of a set, or the nodes with a successor in it, reachable or not.</summary>
    /// <param name="only">The steps to take; by default all, with the repetition of deadlocks.</param>
    public Bdd Step(Bdd set, Direction direction, Moves? only = null)
    {
        set = link is not null && direction == Direction.Backward ? set.Preimage(link) : set;
        set = only?.Step(set, direction) ?? (space.Symbolic.Moves.Step(set, direction) | (set & space.Deadlocks));
        return link is not null && direction == Direction.Forward ? set.Image(link) : set;
    }

    /// <summary>The set, and all that steps in one direction add to it without leaving <paramref name="within"/>.</summary>
    public Bdd Closure(Bdd set, Direction direction, Bdd within)
    {
        if (link is null)
        {
            return within.IsSubsetOf(set) ? set
                : direction == Direction.Backward ? space.Ancestors(set, within)
                : space.Symbolic.Moves.Closure(set, direction, within);
        }

        // Most steps leave the tableau as it is, and those can be saturated.
        Bdd steadyWithin = within & steady;
        for (Bdd before = manager.False; set != before;)
        {
            before = set;
            set |= space.Symbolic.Moves.Closure(direction == Direction.Forward ? set : set & steady, direction, steadyWithin);
            set |= Step(set, direction) & within;
        }

        return set;
    }

    public Bdd Pick(Bdd set)
    {
        bool[] values = manager.Pick(set);
        return manager.Assignment(space.Symbolic.Encoding.StateBits.Concat(bits).Select(bit => (bit, values[bit])));
    }

    /// <summary>The points of a shortest path from one set to another. There must be one whose inner points are <paramref name="within"/>.</summary>
    /// <param name="direction">Which end the search starts from.</param>
    public List<Bdd> Path(Bdd sources, Bdd targets, Bdd within, Direction direction = Direction.Forward)
    {
        (Bdd start, Bdd goal, Direction back) = direction == Direction.Forward ? (sources, targets, Direction.Backward) : (targets, sources, Direction.Forward);
        List<Bdd> rings = [start];
        Bdd allowed = within | goal;
        for (Bdd seen = start; !rings[^1].Intersects(goal); seen |= rings[^1])
        {
            Bdd ring = (Step(rings[^1], direction) & allowed) - seen;
            rings.Add(ring.IsFalse ? throw new InternalErrorException("The decision diagrams promise a path that they do not have.") : ring);
        }

        rings[^1] = Pick(rings[^1] & goal);
        for (int i = rings.Count - 2; i >= 0; i--)
        {
            rings[i] = Pick(Step(rings[i + 1], back) & rings[i]);
        }

        if (direction == Direction.Backward)
        {
            rings.Reverse();
        }

        return rings;
    }
}
