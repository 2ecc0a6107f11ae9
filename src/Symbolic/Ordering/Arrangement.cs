namespace ExplicitCheck.Symbolic;

/// <summary>Lines slots up so that ties are short: the most closely tied chains are joined end to end, round after round.</summary>
internal sealed class Arrangement
{
    /// <summary>In a larger tie only neighbours are linked, which keeps the number of links linear.</summary>
    private const int LargestClique = 12;

    private const int MostRounds = 100;

    private readonly Link[] links;
    private readonly int slotCount;

    public Arrangement(IEnumerable<Tie> ties, int slotCount)
    {
        Dictionary<long, Link> byEnds = [];
        foreach ((int[] members, double weight) in ties)
        {
            int reach = members.Length <= LargestClique ? members.Length : 2;
            for (int i = 0; i < members.Length; i++)
            {
                for (int j = i + 1; j < Math.Min(members.Length, i + reach); j++)
                {
                    LinkOf(byEnds, members[i], members[j]).Weight += weight / (members.Length * (members.Length - 1));
                }
            }
        }

        (links, this.slotCount) = ([.. byEnds.Values], slotCount);
    }

    /// <summary>Where each slot stands in the order.</summary>
    public static int[] Places(IReadOnlyList<int> order, int slotCount)
    {
        int[] places = new int[slotCount];
        for (int i = 0; i < order.Count; i++)
        {
            places[order[i]] = i;
        }

        return places;
    }

    /// <summary>The weighted length of all links.</summary>
    public double Cost(IReadOnlyList<int> order)
    {
        int[] place = Places(order, slotCount);
        return links.Sum(link => link.Weight * Math.Abs(place[link.First] - place[link.Second]));
    }

    /// <param name="declared">Decides where the ties do not.</param>
    public List<int> Arrange(IReadOnlyList<int> declared, Budget budget)
    {
        // A chain is numbered by the earliest place in the declared order of any of its slots.
        List<int>[] chains = [.. declared.Select(slot => new List<int> { slot })];
        int[] rank = Places(declared, slotCount), chainOf = [.. rank], place = new int[slotCount];
        for (int round = 0; round < MostRounds && Match(chains, chainOf) is { Count: > 0 } pairs; round++)
        {
            budget.Poll();
            foreach (Link pair in pairs)
            {
                Join(chains[pair.First], chains[pair.Second], pair.Parts, slot => chainOf[slot] == pair.First, place);
                for (int i = 0; i < chains[pair.First].Count; i++)
                {
                    (chainOf[chains[pair.First][i]], place[chains[pair.First][i]]) = (pair.First, i);
                }
            }
        }

        foreach (List<int> chain in chains.Where(chain => chain.Select((slot, i) => ((2.0 * i) + 1 - chain.Count) * rank[slot]).Sum() < 0))
        {
            chain.Reverse();
        }

        return [.. chains.SelectMany(chain => chain)];
    }

    private static Link LinkOf(Dictionary<long, Link> byEnds, int a, int b)
    {
        (int first, int second) = (Math.Min(a, b), Math.Max(a, b));
        long key = (first * 1_000_003L) + second;
        return byEnds.TryGetValue(key, out Link? link) ? link : byEnds[key] = new Link(first, second);
    }

    /// <summary>Appends the second chain to the first, each turned so that the links between them are shortest.</summary>
    private static void Join(List<int> first, List<int> second, List<Link> between, Func<int, bool> isInFirst, int[] place)
    {
        double firstLean = 0, secondLean = 0;
        foreach (Link link in between)
        {
            (int a, int b) = isInFirst(link.First) ? (link.First, link.Second) : (link.Second, link.First);
            firstLean += link.Weight * ((2 * place[a]) + 1 - first.Count);
            secondLean += link.Weight * ((2 * place[b]) + 1 - second.Count);
        }

        if (firstLean < -1e-9)
        {
            first.Reverse();
        }

        if (secondLean > 1e-9)
        {
            second.Reverse();
        }

        first.AddRange(second);
        second.Clear();
    }

    /// <summary>Disjoint pairs of chains, neither of which has a much closer partner.</summary>
    private List<Link> Match(List<int>[] chains, int[] chainOf)
    {
        Dictionary<long, Link> between = [];
        foreach (Link link in links.Where(link => chainOf[link.First] != chainOf[link.Second]))
        {
            Link pair = LinkOf(between, chainOf[link.First], chainOf[link.Second]);
            pair.Weight += link.Weight / chains[pair.First].Count / chains[pair.Second].Count;
            pair.Parts.Add(link);
        }

        double[] closest = new double[chains.Length];
        bool[] isTaken = new bool[chains.Length];
        List<Link> pairs = [];
        foreach (Link pair in between.Values.OrderByDescending(pair => (float)pair.Weight).ThenBy(pair => pair.Second - pair.First).ThenBy(pair => pair.First))
        {
            (closest[pair.First], closest[pair.Second]) = (Math.Max(closest[pair.First], pair.Weight), Math.Max(closest[pair.Second], pair.Weight));
            if (!isTaken[pair.First] && !isTaken[pair.Second] && pair.Weight >= 0.9 * Math.Max(closest[pair.First], closest[pair.Second]))
            {
                isTaken[pair.First] = isTaken[pair.Second] = true;
                pairs.Add(pair);
            }
        }

        return pairs;
    }

    /// <summary>Between two slots, or between two chains.</summary>
    private sealed record Link(int First, int Second)
    {
        public double Weight { get; set; }

        /// <summary>For chains, the links between their slots.</summary>
        public List<Link> Parts => field ??= [];
    }
}
