namespace ExplicitCheck.Symbolic;

/// <summary>The steps of one event: a single diagram where that is small, or else clusters.</summary>
internal sealed record EventRelation(Relation? Whole, ConjunctiveRelation? Clustered)
{
    /// <summary>Nearly every event of an interleaved model is conjoined within so many steps.</summary>
    private const int QuickSteps = 20_000;

    public static EventRelation Of(BddManager manager, IEnumerable<Bdd> conjuncts, int[] written, int[] hidden)
    {
        List<Bdd> all = [.. conjuncts];
        if (hidden.Length > 0 || manager.Within(QuickSteps, () => manager.All(all)) is not Bdd pairs)
        {
            List<Cluster> clusters = Clusters.Of(manager, all, hidden);
            if (clusters.Count > 1)
            {
                return new EventRelation(null, new ConjunctiveRelation(manager, clusters, written, hidden));
            }

            pairs = clusters.Count == 0 ? manager.True : clusters[0].Diagram.Exists(manager.Cube(hidden));
        }

        return new EventRelation(new Relation(pairs, manager.Cube(written)), null);
    }
}

/// <summary>The steps of some events. A deadlock does not repeat here.</summary>
internal sealed class Moves
{
    private readonly BddManager manager;
    private readonly RelationUnion union;
    private readonly ConjunctiveRelation[] clustered;

    public Moves(BddManager manager, IReadOnlyCollection<EventRelation> relations)
    {
        this.manager = manager;
        clustered = [.. relations.Select(relation => relation.Clustered).OfType<ConjunctiveRelation>()];

        // Events that touch the same bits, such as one action with each of its parameters, are cheaper as one.
        union = manager.NewUnion(relations.Select(relation => relation.Whole).OfType<Relation>()
            .GroupBy(relation => (relation.Written, Read: relations.Count > 1 ? manager.Cube(relation.Pairs.Support()) : manager.True))
            .Select(alike => new Relation(manager.Any(alike.Select(relation => relation.Pairs)), alike.Key.Written)));
    }

    /// <summary>The successors of a set, or the states with a successor in it, reachable or not.</summary>
    public Bdd Step(Bdd set, Direction direction) => manager.Step(set, union, direction) | StepClustered(set, direction);

    /// <summary>The set, and all that steps in one direction add to it without leaving <paramref name="within"/>.</summary>
    public Bdd Closure(Bdd set, Direction direction, Bdd within)
    {
        // Saturating under one relation is a search that takes the image of all it has found, again and again.
        bool saturates = union.Parts.Count > 1;
        for (Bdd seen = manager.False; ;)
        {
            set = saturates ? manager.Saturate(set, union, direction, within) : set;
            if (saturates && clustered.Length == 0)
            {
                return set;
            }

            Bdd frontier = set - seen;
            if (frontier.IsFalse)
            {
                return set;
            }

            seen = set;
            set |= (saturates ? StepClustered(frontier, direction) : Step(frontier, direction)) & within;
        }
    }

    private Bdd StepClustered(Bdd set, Direction direction) => manager.Any(clustered.Select(relation => relation.Step(set, direction)));
}
