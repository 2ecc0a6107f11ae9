using ExplicitCheck.Models;

namespace ExplicitCheck.Explicit;

/// <summary>The states of a graph in classes, such as those that look alike to an agent.</summary>
internal sealed class Partition(StateGraph graph, int[] classes, int count)
{
    private Adjacency? members;

    public int Count => count;

    public int this[int state] => classes[state];

    public static Partition ByView(StateGraph graph, IEnumerable<Agent> agents) =>
        new(graph, graph.Classes(agents.SelectMany(agent => agent.LocalState).Distinct(), out int count), count);

    /// <summary>The finest partition that splits no class of any of these.</summary>
    public static Partition Join(StateGraph graph, IReadOnlyList<Partition> parts)
    {
        // Union and find over the classes of the first, which the classes of the others tie together.
        Partition first = parts[0];
        int[] parents = graph.Budget.NewArray<int>(first.Count);
        for (int i = 0; i < parents.Length; i++)
        {
            parents[i] = i;
        }

        foreach (Partition part in parts.Skip(1))
        {
            int[] met = graph.Budget.NewArray<int>(part.Count);
            Array.Fill(met, -1);
            for (int state = 0; state < graph.Count; state++)
            {
                graph.Budget.PollAt(state);
                ref int other = ref met[part[state]];
                int one = Find(first[state]);
                other = other < 0 ? one : Find(other);
                parents[Math.Max(one, other)] = Math.Min(one, other);
            }
        }

        int[] joined = graph.Budget.NewArray<int>(graph.Count);
        for (int state = 0; state < joined.Length; state++)
        {
            joined[state] = Find(first[state]);
        }

        return new Partition(graph, joined, first.Count);

        int Find(int item)
        {
            while (parents[item] != item)
            {
                item = parents[item] = parents[parents[item]];
            }

            return item;
        }
    }

    public ReadOnlySpan<int> Members(int @class) => (members ??= new Adjacency(classes.Length, count, state => classes.AsSpan(state, 1), graph.Budget))[@class];

    /// <summary>The states whose class has a member in the set.</summary>
    public StateSet Around(StateSet set)
    {
        bool[] met = graph.Budget.NewArray<bool>(count);
        for (int state = set.Next(0); state >= 0; state = set.Next(state + 1))
        {
            met[classes[state]] = true;
        }

        return StateSet.Where(graph, state => met[classes[state]]);
    }
}
