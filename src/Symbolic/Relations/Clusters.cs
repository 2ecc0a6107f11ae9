namespace ExplicitCheck.Symbolic;

/// <summary>A conjunct with the variables that it reads, from the top down.</summary>
internal sealed record Cluster(Bdd Diagram)
{
    public int[] Support { get; } = Diagram.Support();

    public int Size { get; } = Diagram.Size();
}

/// <summary>Conjoins neighbouring conjuncts for as long as that keeps them small.</summary>
internal static class Clusters
{
    /// <summary>The same for a filter, which is only ever conjoined with a set.</summary>
    public const int FilterNodes = 100_000;

    /// <summary>Up to this size, one pass over a set of states is worth more than a smaller relation.</summary>
    private const int SmallNodes = 5_000;

    private const double ToleratedGrowth = 1.5;

    /// <param name="hidden">Variables that are quantified as soon as one cluster has all their uses.</param>
    public static List<Cluster> Of(BddManager manager, IEnumerable<Bdd> conjuncts, IReadOnlyCollection<int> hidden, int smallNodes = SmallNodes)
    {
        List<Cluster> clusters = [.. conjuncts.Where(conjunct => !conjunct.IsTrue).Distinct().Select(conjunct => new Cluster(conjunct))];
        Dictionary<int, int> uses = clusters.SelectMany(cluster => cluster.Support).CountBy(variable => variable).ToDictionary();
        HashSet<int> isHidden = [.. hidden];
        clusters = [.. clusters.OrderBy(Centre).Select(cluster => new Cluster(cluster.Diagram.Exists(Local(cluster.Support))))];
        HashSet<(Bdd, Bdd)> refused = [];
        for (int before = int.MaxValue; clusters.Count < before;)
        {
            before = clusters.Count;
            List<Cluster> merged = [];
            for (int i = 0; i < clusters.Count; i++)
            {
                Cluster? both = i + 1 < clusters.Count ? Merge(clusters[i], clusters[i + 1]) : null;
                merged.Add(both ?? clusters[i]);
                i += both is null ? 0 : 1;
            }

            clusters = merged;
        }

        return clusters;

        // A conjunct belongs where its rarely used variables are.
        double Centre(Cluster cluster) => cluster.Support.Length == 0 ? 0
            : cluster.Support.Sum(variable => manager.LevelOf(variable) / Math.Pow(uses[variable], 2))
                / cluster.Support.Sum(variable => 1 / Math.Pow(uses[variable], 2));

        Bdd Local(IEnumerable<int> read) =>
            manager.Cube(read.Where(isHidden.Contains).CountBy(variable => variable).Where(pair => uses[pair.Key] == pair.Value).Select(pair => pair.Key));

        Cluster? Merge(Cluster first, Cluster second)
        {
            if (!refused.Add((first.Diagram, second.Diagram)))
            {
                return null;
            }

            int[] read = [.. first.Support, .. second.Support];
            long limit = Math.Max(smallNodes, (long)(ToleratedGrowth * (first.Size + second.Size)));
            Bdd? product = manager.Within(8 * limit, () => first.Diagram.AndExists(second.Diagram, Local(read)));
            if (product is null || product.Size() > limit)
            {
                return null;
            }

            var cluster = new Cluster(product);
            Array.ForEach(read, variable => uses[variable]--);
            Array.ForEach(cluster.Support, variable => uses[variable]++);
            refused.Remove((first.Diagram, second.Diagram));
            return cluster;
        }
    }
}
