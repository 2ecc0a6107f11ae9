namespace ExplicitCheck.Symbolic;

/// <summary>Joins the relations of several events into one.</summary>
internal static class Disjunctions
{
    private const int SmallNodes = 20_000;

    /// <summary>Each keeps the bits that only the other writes.</summary>
    public static Relation Join(Relation first, Relation second) =>
        new((first.Pairs & Unchanged(second.Written.Exists(first.Written))) | (second.Pairs & Unchanged(first.Written.Exists(second.Written))),
            first.Written & second.Written);

    /// <summary>
    /// Relations with the same top variable, such as all moves of a game under whose turn it is, would each walk the whole of a set.
    /// Joined, they walk it together for as far as they are alike.
    /// </summary>
    public static IEnumerable<Relation> ByTop(BddManager manager, IEnumerable<Relation> relations) =>
        relations.Select(relation =>
            (Relation: relation, Levels: relation.Pairs.Support().Concat(relation.Written.Support()).Select(manager.LevelOf).DefaultIfEmpty().ToArray()))
            .ToList()
            .GroupBy(part => part.Levels.Min())
            .SelectMany(alike => Balanced.Fold(
                [.. alike.OrderBy(part => part.Levels.Max()).Select(part => new List<Relation> { part.Relation })], [], JoinIfSmall));

    private static List<Relation> JoinIfSmall(List<Relation> first, List<Relation> second) =>
        first is [var one] && second is [var other] && one.Pairs.Manager.Within(8 * SmallNodes, () => Join(one, other)) is Relation both
            && both.Pairs.Size() <= SmallNodes
            ? [both]
            : [.. first, .. second];

    private static Bdd Unchanged(Bdd cube) =>
        cube.Support().Reverse().Aggregate(cube.Manager.True, (below, bit) => below - (cube.Manager.Variable(bit) ^ cube.Manager.Variable(bit + 1)));
}
