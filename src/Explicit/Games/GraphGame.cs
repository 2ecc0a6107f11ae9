namespace ExplicitCheck.Explicit;

/// <summary>Retrograde analysis on a whole graph: each edge is followed backwards once, nearest to the win first.</summary>
internal sealed class GraphGame : GameSolution
{
    private readonly StateGraph graph;

    /// <summary>For a won state its distance plus one. For another, minus the number of successors that must yet be won; 0 if it is lost.</summary>
    private readonly int[] values;

    public GraphGame(StateGraph graph, Game game, Adjacency predecessors)
        : base(game, graph.Compiled, graph.Store, graph.InitialCount)
    {
        (this.graph, values) = (graph, graph.Budget.NewArray<int>(graph.Count));
        StateScan.Share(graph, Classify);
        Propagate(predecessors);
    }

    public static Adjacency Predecessors(StateGraph graph) => new(graph.Count, graph.Count, graph.Successors, graph.Budget);

    public override int? Distance(ReadOnlySpan<ulong> state) => values[graph.Find(state)] is > 0 and int value ? value - 1 : null;

    private void Classify(TreeCursor cursor, int from, int to)
    {
        int state = from;
        try
        {
            for (; state < to; state++)
            {
                int moves = graph.Successors(state).Length;
                values[state] = PositionOf(cursor.MoveTo(graph.Store.KeyAt(state)), moves == 0) switch
                {
                    Position.Won => 1,
                    Position.Attacked => -1,
                    Position.Defended => -moves,
                    Position.Lost => 0,
                    var other => throw InternalErrorException.Unhandled(other),
                };
            }
        }
        catch (FaultException fault)
        {
            throw new StateFaultException(state, fault);
        }
    }

    private void Propagate(Adjacency predecessors)
    {
        int[] queue = graph.Budget.NewArray<int>(graph.Count);
        int tail = 0;
        for (int state = 0; state < values.Length; state++)
        {
            if (values[state] == 1)
            {
                queue[tail++] = state;
            }
        }

        for (int head = 0; head < tail; head++)
        {
            graph.Budget.PollAt(head);
            int next = values[queue[head]] + 1;
            foreach (int source in predecessors[queue[head]])
            {
                if (values[source] < 0 && ++values[source] == 0)
                {
                    values[source] = next;
                    queue[tail++] = source;
                }
            }
        }
    }
}
