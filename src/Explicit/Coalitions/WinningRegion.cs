namespace ExplicitCheck.Explicit;

/// <summary>
/// The states from which a coalition that sees everything wins an until or a release of state formulas, found backwards. With the
/// repertoires of imperfect information, it bounds from above what any strategy over local states can win.
/// </summary>
internal sealed class WinningRegion
{
    private readonly Arena arena;
    private readonly bool isUntil;

    /// <summary>How late each state was settled: won, for an until, or lost, for a release.</summary>
    private readonly int[] order;

    private readonly int[] picks;

    public WinningRegion(ILabels labels, Arena arena, Formula path, Repertoires? repertoires)
    {
        (this.arena, isUntil) = (arena, path is Until);
        StateGraph graph = arena.Graph;
        int members = arena.Members.Count;
        order = graph.Budget.NewArray<int>(graph.Count);
        picks = graph.Budget.NewArray<int>(isUntil && repertoires is null ? (long)graph.Count * members : 0);
        StateSet open = labels.Surely(path.Children[0], isUntil), settled = labels.Surely(path.Children[1], isUntil).Copy();
        var queue = new Pile<int>(graph.Budget);
        foreach (int state in settled.Members())
        {
            queue.Push(state);
        }

        for (int head = 0; head < queue.Count; head++)
        {
            graph.Budget.PollAt(head);
            foreach (int source in labels.Structure.Predecessors[queue[head]])
            {
                if (!settled[source] && open[source] && arena.CanForce(source, settled, inside: isUntil, repertoires) == isUntil)
                {
                    for (int member = 0; member < members && picks.Length > 0; member++)
                    {
                        picks[(source * members) + member] = arena.WinningPick(source, member);
                    }

                    settled.Add(source);
                    queue.Push(source);
                    order[source] = order[queue[head]] + 1;
                }
            }
        }

        States = isUntil ? settled : settled.Complement();
    }

    public StateSet States { get; }

    /// <summary>Whether a step from a state of the region keeps the game won, and for an until, brings the goal nearer.</summary>
    public bool IsProgress(int source, int target) => States[target] && (!isUntil || order[target] < order[source]);

    /// <summary>For an until with perfect information.</summary>
    public int PickIn(int state, int member) => picks[(state * arena.Members.Count) + member];
}
