namespace ExplicitCheck.Symbolic;

/// <summary>The steps of one event: a single diagram where that is small, or else clusters.</summary>
internal sealed record EventRelation(Relation? Whole, ConjunctiveRelation? Clustered)
{
    /// <summary>Nearly every event of an interleaved model is conjoined within so many steps.</summary>
    private const int QuickSteps = 20_000;

    /// <summary>Conjuncts of the guard that are applied to the set of states instead: see <see cref="EncodedEvent.Filter"/>.</summary>
    public ValueList<Bdd> Filter { get; init; } = [];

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
    private readonly Batch[] batches;

    public Moves(BddManager manager, IReadOnlyCollection<EventRelation> relations)
    {
        this.manager = manager;
        batches = [.. relations.GroupBy(relation => relation.Filter).Select(alike => new Batch(manager, alike.Key, [.. alike]))];
    }

    /// <summary>The successors of a set, or the states with a successor in it, reachable or not.</summary>
    public Bdd Step(Bdd set, Direction direction) => Step(set, direction, manager.True);

    public Bdd Step(Bdd set, Direction direction, Bdd within) => manager.Any(batches.Select(batch => batch.Step(set, direction, within)));

    /// <summary>The set, and all that steps in one direction add to it without leaving <paramref name="within"/>.</summary>
    public Bdd Closure(Bdd set, Direction direction, Bdd within)
    {
        Bdd[] closed = [.. batches.Select(_ => manager.False)];
        for (int i = 0; closed.Any(known => known != set); i = (i + 1) % batches.Length)
        {
            closed[i] = set = closed[i] == set ? set : batches[i].Closure(set, closed[i], direction, within);
        }

        return set;
    }

    /// <summary>The events that share a filter.</summary>
    private sealed class Batch(BddManager manager, ValueList<Bdd> filter, EventRelation[] relations)
    {
        /// <summary>For each relation: about what it costs to join it with others.</summary>
        private const long WorkToJoin = 1_000;

        private readonly ConjunctiveRelation[] clustered = [.. relations.Select(relation => relation.Clustered).OfType<ConjunctiveRelation>()];

        // Events that touch the same bits, such as one action with each of its parameters, are cheaper as one.
        private readonly RelationUnion union = manager.NewUnion(relations.Select(relation => relation.Whole).OfType<Relation>()
            .GroupBy(relation => (relation.Written, Read: relations.Length > 1 ? manager.Cube(relation.Pairs.Support()) : manager.True))
            .Select(alike => new Relation(manager.Any(alike.Select(relation => relation.Pairs)), alike.Key.Written)));

        private RelationUnion? joined;
        private long work;

        public Bdd Step(Bdd set, Direction direction, Bdd within, bool isClusteredOnly = false)
        {
            set = direction == Direction.Forward ? Filtered(set) : set;
            set = manager.Any(clustered.Select(relation => relation.Step(set, direction) & within)
                .Append(isClusteredOnly ? manager.False : StepWhole(set, direction, within)));
            return direction == Direction.Forward ? set : Filtered(set);
        }

        /// <param name="seen">A part of the set from which these events add nothing.</param>
        public Bdd Closure(Bdd set, Bdd seen, Direction direction, Bdd within)
        {
            // Saturating under one relation is a search that takes the image of all it has found, again and again.
            bool saturates = union.Parts.Count > 1 && filter.Count == 0;
            while (true)
            {
                set = saturates ? manager.Saturate(set, union, direction, within) : set;
                Bdd frontier = saturates && clustered.Length == 0 ? manager.False : set - seen;
                if (frontier.IsFalse)
                {
                    return set;
                }

                seen = set;
                set |= Step(frontier, direction, within, isClusteredOnly: saturates);
            }
        }

        private Bdd StepWhole(Bdd set, Direction direction, Bdd within)
        {
            if (joined is null && work > WorkToJoin * union.Parts.Count)
            {
                joined = manager.NewUnion(Disjunctions.ByTop(manager, union.Parts));
            }

            long before = manager.Steps;
            Bdd result = manager.Step(set, joined ?? union, direction, within);
            work += manager.Steps - before;
            return result;
        }

        private Bdd Filtered(Bdd set) => filter.Aggregate(set, (rest, conjunct) => rest & conjunct);
    }
}
