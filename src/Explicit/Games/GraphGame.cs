namespace ExplicitCheck.Explicit;

/// <summary>Retrograde analysis on a whole graph: each edge is followed backwards once, nearest to the win first.</summary>
internal sealed class GraphGame : IGameSolution
{
    private const int ChunkSize = 8192;

    private readonly StateGraph graph;

    /// <summary>For a won state its distance plus one. For another, minus the number of successors that must yet be won; 0 if it is lost.</summary>
    private readonly int[] values;

    public GraphGame(StateGraph graph, Game game, Adjacency predecessors)
    {
        (this.graph, Game, Positions) = (graph, game, new Positions(game, graph.Compiled));
        values = graph.Budget.NewArray<int>(graph.Count);
        try
        {
            Workers.Share(Workers.For(graph.Count / 8, graph.Threads), 0, graph.Count, ChunkSize, (_, from, to) => Classify((int)from, (int)to));
        }
        catch (StateFaultException met)
        {
            throw graph.WithRun(met);
        }

        Propagate(predecessors);
    }

    public Game Game { get; }

    public CompiledModel Compiled => graph.Compiled;

    public Positions Positions { get; }

    public IEnumerable<ulong[]> InitialStates => Enumerable.Range(0, graph.InitialCount).Select(state => Compiled.Layout.Pack(graph.Values(state)));

    public static Adjacency Predecessors(StateGraph graph) => new(graph.Count, graph.Count, graph.Successors, graph.Budget);

    public int? Distance(ReadOnlySpan<ulong> state) => values[graph.Find(state)] is > 0 and int value ? value - 1 : null;

    private void Classify(int from, int to)
    {
        graph.Budget.Poll();
        var cursor = new TreeCursor(graph.Store.Tree);
        int state = from;
        try
        {
            for (; state < to; state++)
            {
                int moves = graph.Successors(state).Length;
                values[state] = Positions.Of(cursor.MoveTo(graph.Store.KeyAt(state)), moves == 0) switch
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
