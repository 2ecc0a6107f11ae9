namespace ExplicitCheck.Symbolic;

/// <summary>A relation too large for one diagram. Its clusters are conjoined in turn, and each variable is quantified after its last use.</summary>
/// <param name="written">The current variables of the bits that it writes.</param>
/// <param name="hidden">The bits of the choices that neither state shows.</param>
internal sealed class ConjunctiveRelation(BddManager manager, List<Cluster> clusters, int[] written, int[] hidden)
{
    private Plan? forward;
    private Plan? backward;

    public Bdd Step(Bdd set, Direction direction)
    {
        if (direction == Direction.Forward)
        {
            forward ??= NewPlan([.. written, .. hidden], written.Select(bit => (bit + 1, bit)));
            return forward.Apply(set).Rename(forward.Renaming);
        }

        backward ??= NewPlan([.. written.Select(bit => bit + 1), .. hidden], written.Select(bit => (bit, bit + 1)));
        return backward.Apply(set.Rename(backward.Renaming));
    }

    /// <summary>Takes next the cluster that comes closest to finishing with its variables, and brings in the fewest new ones.</summary>
    private Plan NewPlan(HashSet<int> quantified, IEnumerable<(int, int)> renaming)
    {
        Dictionary<int, int> uses = clusters.SelectMany(cluster => cluster.Support).CountBy(variable => variable).ToDictionary();
        List<(Bdd, Bdd)> stages = [(manager.True, manager.Cube(quantified.Where(variable => !uses.ContainsKey(variable))))];
        HashSet<int> unseen = [.. hidden];
        for (List<Cluster> waiting = [.. clusters]; waiting.Count > 0;)
        {
            manager.Budget.Poll();
            Cluster next = waiting.MaxBy(cluster => cluster.Support.Sum(variable =>
                (quantified.Contains(variable) ? 1.0 / uses[variable] : 0) - (unseen.Contains(variable) ? 1 : 0)))!;
            waiting.Remove(next);
            unseen.ExceptWith(next.Support);
            Array.ForEach(next.Support, variable => uses[variable]--);
            stages.Add((next.Diagram, manager.Cube(next.Support.Where(variable => uses[variable] == 0 && quantified.Contains(variable)))));
        }

        return new Plan(stages, manager.NewRenaming(renaming));
    }

    private sealed record Plan(List<(Bdd Cluster, Bdd Cube)> Stages, Renaming Renaming)
    {
        public Bdd Apply(Bdd set) => Stages.Aggregate(set, (product, stage) => product.AndExists(stage.Cluster, stage.Cube));
    }
}
