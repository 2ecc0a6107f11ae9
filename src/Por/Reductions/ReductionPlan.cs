namespace ExplicitCheck.Por;

/// <summary>How the state space is reduced for one spec.</summary>
internal sealed class ReductionPlan
{
    private readonly CompiledModel compiled;
    private readonly Func<Selector>? selectors;
    private readonly string? reason;
    private Selector? explainer;

    /// <summary>A plan that reduces nothing.</summary>
    public ReductionPlan(CompiledModel compiled, string? reason) =>
        (this.compiled, this.reason, Kind, Key) = (compiled, reason, Reduction.None, Reduction.None);

    public ReductionPlan(CompiledModel compiled, Reduction kind, Demands demands, object key, Func<Selector> selectors) =>
        (this.compiled, Kind, Demands, Key, this.selectors) = (compiled, kind, demands, key, selectors);

    public Reduction Kind { get; }

    /// <summary>Why less was reduced than was asked for.</summary>
    public string? Reason => Pace is { HasRested: true } ? "the reduction was suspended where it removed too little to pay" : reason;

    /// <summary>Specs with equal keys can share a search.</summary>
    public object Key { get; }

    /// <summary>Null if nothing is reduced.</summary>
    public Demands? Demands { get; }

    /// <summary>The states that the reduction keeps reachable, if that is all it keeps.</summary>
    public Goals? Goals { get; init; }

    public bool NeedsEvents => Log is not null && NeedsGraph;

    /// <summary>Whether there is a proviso. If not, the selectors are sound in any search.</summary>
    public bool NeedsGraph => Kind != Reduction.None && Goals is null;

    public IReadOnlyList<Obstacle> Obstacles => Log?.Commonest ?? [];

    public ObstacleLog? Log { get; init; }

    public Pace? Pace { get; init; }

    /// <summary>For the states that the proviso picks; null if those must be fully expanded.</summary>
    public Func<Selector>? CycleSelectors { get; init; }

    public Rules Waived { get; init; }

    public IEventSelector NewSelector()
    {
        Selector selector = selectors!();
        return Pace is null ? Log?.Watch(selector) ?? selector : new PacedSelector(selector, Pace);
    }

    /// <summary>For another search than the one whose pace and obstacles are kept here.</summary>
    public IEventSelector NewSteadySelector() => selectors!();

    public IGraphSearch Start(StateGraph graph)
    {
        Action<int>? onCycle = !NeedsGraph || Waived.HasFlag(Rules.Proviso) ? null
            : state => Log?.Add(new Cause("C2", $"{graph.Model.Events[graph.Events(state)[0]].FullName()} lies on a cycle of reduced states"));

        // The depth-first proviso is enough for single events only.
        if (Kind == Reduction.Ample && !Waived.HasFlag(Rules.SingleEvent))
        {
            return new DepthFirstReduction(graph, NewSelector(), onCycle);
        }

        var search = new GraphSearch(graph, selectors is null ? null : NewSelector);
        return onCycle is null ? search : new ProvisoSearch(search, onCycle, CycleSelectors?.Invoke());
    }

    /// <summary>A sentence on what the selector does in a state. A proviso may still expand it fully. For one thread.</summary>
    public string Explain(ReadOnlySpan<ulong> state)
    {
        var successors = new Successors(compiled);
        successors.Generate(state);
        if (selectors is null || successors.Count == 0)
        {
            return successors.Count == 0 ? "nothing is enabled" : reason ?? "no reduction was asked for";
        }

        ulong[] events = new ulong[(compiled.Model.Events.Count + 63) / 64];
        Bits.Fill(events, successors.Events);
        (explainer ??= selectors()).Select(state, events);
        int kept = Bits.Count(events);
        IEnumerable<string> names = events.Members().Select(@event => compiled.Model.Events[@event].FullName());
        return kept == 0 ? "no state that matters to the spec lies ahead"
            : kept < successors.Count ? $"the other steps can wait for {string.Join(", ", names)}"
            : kept == 1 ? "only one step is enabled"
            : string.Join("; ", explainer.Causes(state, events).Select(cause => $"{cause.Condition}: {cause.Text}").DefaultIfEmpty("no smaller set was found"));
    }
}
