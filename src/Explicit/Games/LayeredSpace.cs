namespace ExplicitCheck.Explicit;

/// <summary>
/// A state space in which every step leads to the next layer. No state can come again once its layer is done, so the search keeps
/// eight bytes a state, a visited set for one layer, and no edges.
/// </summary>
internal sealed class LayeredSpace : IDisposable
{
    private readonly Grading grading;
    private readonly List<long> starts = [0];
    private readonly Queue<(int Layer, RangeIndex Index)> indices = [];
    private volatile bool isLayered = true;

    public LayeredSpace(CompiledModel compiled, Grading grading, Budget budget, int threads)
    {
        (Compiled, this.grading, Budget, Threads) = (compiled, grading, budget, threads);
        Search = new ReachabilitySearch(compiled, budget, threads, keepsRuns: true, observers: () => new Inspector(this));
    }

    public CompiledModel Compiled { get; }

    public Budget Budget { get; }

    public int Threads { get; }

    public ReachabilitySearch Search { get; }

    public int Layers => starts.Count - 1;

    /// <summary>The number of the layer's first state.</summary>
    public long StartOf(int layer) => starts[layer];

    public int LayerOf(ReadOnlySpan<ulong> state) => grading.Of(state);

    /// <summary>False if the states turn out not to lie in layers.</summary>
    public bool TryBuild()
    {
        Search.Start();
        while (isLayered && !Search.IsFinished)
        {
            if (Search.IsBetweenLevels)
            {
                starts.Add(Search.Store.Count);
                Search.Store.ForgetVisited();
            }

            Search.Advance();
        }

        return isLayered;
    }

    /// <summary>Valid until another layer is asked for. So many indices are kept for when it is this one's turn again.</summary>
    public RangeIndex IndexOf(int layer, int kept = 2)
    {
        if (indices.FirstOrDefault(entry => entry.Layer == layer).Index is not RangeIndex index)
        {
            DropIndices(kept - 1);
            indices.Enqueue((layer, index = new RangeIndex(Search.Store, starts[layer], starts[layer + 1], Budget, Threads)));
        }

        return index;
    }

    public void Dispose()
    {
        DropIndices(kept: 0);
        Search.Dispose();
    }

    private void DropIndices(int kept)
    {
        while (indices.Count > kept)
        {
            indices.Dequeue().Index.Dispose();
        }
    }

    private sealed class Inspector(LayeredSpace space) : IStateObserver
    {
        public void Observe(long number, ReadOnlySpan<ulong> state, bool isDeadlock)
        {
            if (space.LayerOf(state) != space.Layers - 1)
            {
                space.isLayered = false;
            }
        }
    }
}
