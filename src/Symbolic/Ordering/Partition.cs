namespace ExplicitCheck.Symbolic;

/// <summary>Disjoint classes of the numbers below a bound: union and find.</summary>
internal sealed class Partition(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    public int Find(int member)
    {
        while (parents[member] != member)
        {
            member = parents[member] = parents[parents[member]];
        }

        return member;
    }

    public void Join(int[] members)
    {
        foreach (int member in members)
        {
            parents[Find(member)] = Find(members[0]);
        }
    }
}
