namespace ExplicitCheck.Explicit;

/// <summary>Reads a short run off a finished product search: a finite one if any meets the formula, else a lasso to the nearest accepting component.</summary>
internal sealed class WitnessSearch(ProductSearch product)
{
    private readonly StateGraph graph = product.Graph;

    /// <param name="states">Each has a run.</param>
    public Run From(IEnumerable<int> states)
    {
        (List<Link> links, Node end) = Stem(states);
        if (product.MarkOf(end) == ProductSearch.Goal)
        {
            return ToRun(links, end.State, null);
        }

        int loopStart = links.Count;
        links.AddRange(LoopFrom(end));
        Tighten(links, ref loopStart);
        return ToRun(links, links[loopStart].Source.State, loopStart);
    }

    /// <summary>A shortest path from one of the states to a goal, or else to an accepting component.</summary>
    public (List<Link> Links, Node End) Stem(IEnumerable<int> states)
    {
        Node[] starts = [.. states.Select(state => new Node(state, BuchiAutomaton.Initial))];
        return (product.HasGoal ? Reach(starts, mark => mark == ProductSearch.Goal) : null)
            ?? Reach(starts, mark => mark <= ProductSearch.FirstCore) ?? throw Lost();
    }

    private static InternalErrorException Lost() => new("A run that the search found cannot be traced.");

    /// <summary>The automaton may need laps that the model does not show. This keeps the same infinite run and writes it shorter.</summary>
    private static void Tighten(List<Link> links, ref int loopStart)
    {
        int start = loopStart, length = links.Count - start;
        int period = Enumerable.Range(1, length)
            .First(n => length % n == 0 && Enumerable.Range(start + n, length - n).All(i => links[i].LooksLike(links[i - n])));
        links.RemoveRange(start + period, length - period);
        for (; loopStart > 0 && links[loopStart - 1].LooksLike(links[^1]); loopStart--)
        {
            links.RemoveAt(links.Count - 1);
        }
    }

    private (List<Link> Links, Node End)? Reach(Node[] starts, Func<int, bool> isEnd)
    {
        int at = Array.FindIndex(starts, start => isEnd(product.MarkOf(start)));
        return at >= 0 ? ([], starts[at])
            : Walk(starts, mark => mark < ProductSearch.Dead, link => isEnd(product.MarkOf(link.Target))) is { } links ? (links, links[^1].Target) : null;
    }

    /// <summary>Goes to the nearest step that pays off something, again and again, and then home.</summary>
    public List<Link> LoopFrom(Node entry)
    {
        int core = product.MarkOf(entry);
        var ledger = new Ledger(product.Automaton, product.Fairness);
        ledger.Reset();
        List<Link> loop = [];
        Node here = entry;
        do
        {
            Func<Link, bool> isWanted = ledger.IsSettled ? link => link.Target == entry : link => ledger.IsHelpedBy(link.Source.State, link.Move, link.Event);
            foreach (Link link in Walk([here], mark => mark == core, isWanted, entry) ?? throw Lost())
            {
                graph.Budget.PollAt(loop.Count);
                ledger.Visit(link.Source.State);
                ledger.Take(link.Move);
                ledger.Fire(link.Event);
                loop.Add(link);
                here = link.Target;
            }
        }
        while (here != entry || !ledger.IsSettled);
        return loop;
    }

    /// <summary>A shortest path that ends with a wanted step; of those from one node, one that leads home is preferred.</summary>
    private List<Link>? Walk(Node[] starts, Func<int, bool> mayEnter, Func<Link, bool> isWanted, Node? home = null)
    {
        var seen = new NodeTable(graph.Count, graph.Budget);
        var queue = new Pile<(Node Node, int Parent)>(graph.Budget);
        foreach (Node start in starts)
        {
            seen[start] = 1;
            queue.Push((start, -1));
        }

        List<Link> links = [];
        for (int head = 0; head < queue.Count; head++)
        {
            graph.Budget.PollAt(head);
            Link? last = null;
            foreach (Link link in product.LinksOf(queue[head].Node, links))
            {
                if (!mayEnter(product.MarkOf(link.Target)))
                {
                    continue;
                }

                last = (last is null || link.Target == home) && isWanted(link) ? link : last;
                if (seen[link.Target] == 0)
                {
                    seen[link.Target] = 1;
                    queue.Push((link.Target, head));
                }
            }

            if (last is not null)
            {
                return Trace(queue, head, last.Value);
            }
        }

        return null;
    }

    private List<Link> Trace(Pile<(Node Node, int Parent)> queue, int end, Link last)
    {
        List<Link> path = [last], links = [];
        for (int at = end; queue[at].Parent >= 0; at = queue[at].Parent)
        {
            graph.Budget.PollAt(path.Count);
            path.Add(product.LinksOf(queue[queue[at].Parent].Node, links).Find(link => link.Target == path[^1].Source));
        }

        path.Reverse();
        return path;
    }

    private Run ToRun(List<Link> links, int end, int? loopStart) =>
        graph.RunAlong([.. links.Select(link => link.Source.State), end], links.ConvertAll(link => link.Event), loopStart);
}
