namespace ExplicitCheck.Explicit;

/// <summary>Numbered states in classes, such as those that look alike to an agent.</summary>
internal sealed class Partition(int[] classes, int count, Budget budget)
{
    private Adjacency? members;

    public int Count => count;

    public int this[int state] => classes[state];

    public ReadOnlySpan<int> Members(int @class) => (members ??= new Adjacency(classes.Length, count, state => classes.AsSpan(state, 1), budget))[@class];

    /// <summary>The finest partition that splits no class of this one or of the others.</summary>
    public Partition Join(IEnumerable<Partition> others)
    {
        budget.Require((long)count * sizeof(int));
        var sets = new DisjointSets(count);
        foreach (Partition other in others)
        {
            // For each class of the other, one of ours that it meets.
            int[] met = budget.NewArray<int>(other.Count);
            Array.Fill(met, -1);
            for (int state = 0; state < classes.Length; state++)
            {
                budget.PollAt(state);
                ref int known = ref met[other[state]];
                known = known < 0 ? classes[state] : sets.Join(classes[state], known);
            }
        }

        int[] joined = budget.NewArray<int>(classes.Length);
        for (int state = 0; state < joined.Length; state++)
        {
            joined[state] = sets.Find(classes[state]);
        }

        return new Partition(joined, count, budget);
    }
}
