namespace ExplicitCheck.Explicit;

/// <summary>Parallel passes over all the states of a graph.</summary>
internal static class StateScan
{
    /// <summary>A multiple of 512, so that no two threads write one cache line of a bit set.</summary>
    private const int ChunkSize = 8192;

    public static ulong[][] Evaluate(StateGraph graph, IReadOnlyList<Expression> conditions)
    {
        int words = (int)((graph.Count + 63L) / 64);
        graph.Budget.Require((long)conditions.Count * words * sizeof(ulong));
        ulong[][] sets = [.. conditions.Select(_ => new ulong[words])];
        if (sets.Length > 0)
        {
            CompiledConditions compiled = graph.Compiled.Compile(conditions);
            Share(graph, (cursor, from, to) => Evaluate(graph.Store, cursor, compiled, sets, from, to));
        }

        return sets;
    }

    public static int[] Classes(StateGraph graph, Projection projection, out int count)
    {
        graph.Budget.Require((long)graph.Count * sizeof(int));
        int[] classes = new int[graph.Count];
        using var views = new Interner(Math.Max(1, projection.Words), graph.Budget);
        Share(graph, (cursor, from, to) =>
        {
            ulong[] view = new ulong[Math.Max(1, projection.Words)];
            int state = from;
            try
            {
                for (; state < to; state++)
                {
                    projection.Apply(cursor.MoveTo(graph.Store.KeyAt(state)), view);
                    classes[state] = views.Intern(view);
                }
            }
            catch (FaultException fault)
            {
                throw new StateFaultException(state, fault);
            }
        });
        count = views.Count;
        return classes;
    }

    private static void Evaluate(StateStore store, TreeCursor cursor, CompiledConditions conditions, ulong[][] sets, int from, int to)
    {
        ulong[] bits = new ulong[conditions.Words];
        int state = from;
        try
        {
            for (; state < to; state++)
            {
                conditions.Evaluate(cursor.MoveTo(store.KeyAt(state)), bits);
                for (int i = 0; i < sets.Length; i++)
                {
                    sets[i][state >> 6] |= ((bits[i >> 6] >> i) & 1) << state;
                }
            }
        }
        catch (FaultException fault)
        {
            throw new StateFaultException(state, fault);
        }
    }

    /// <summary>Gives each stretch of states a cursor of its own. A fault comes with its run.</summary>
    public static void Share(StateGraph graph, Action<TreeCursor, int, int> work)
    {
        try
        {
            Workers.Share(Workers.For(graph.Count / 8, graph.Threads), 0, graph.Count, ChunkSize, (_, from, to) =>
            {
                graph.Budget.Poll(to - from);
                work(new TreeCursor(graph.Store.Tree), (int)from, (int)to);
            });
        }
        catch (StateFaultException met)
        {
            throw graph.WithRun(met);
        }
    }
}
