namespace ExplicitCheck.Models;

/// <summary>Disjoint classes of the numbers below a bound: union and find. A class goes by its least member.</summary>
internal sealed class DisjointSets(int count)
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

    /// <summary>Returns the joint class.</summary>
    public int Join(int first, int second)
    {
        (first, second) = (Find(first), Find(second));
        return parents[Math.Max(first, second)] = Math.Min(first, second);
    }

    public void Join(int[] members) => Array.ForEach(members, member => Join(member, members[0]));
}
