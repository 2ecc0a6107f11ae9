namespace ExplicitCheck.Checking;

/// <summary>The second edge comes after the first.</summary>
internal sealed record EdgePair(SignalEdge First, SignalEdge Second)
{
    public override string ToString() => $"({First}, {Second})";
}

/// <summary>What the method calls a check-point. The output follows the inputs: in the next step (X), or some time later (F).</summary>
internal sealed record Response(ValueList<SignalEdge> Inputs, SignalEdge Output, bool IsImmediate)
{
    public string Tag => IsImmediate ? "X" : "F";

    public override string ToString() => $"{Tag}({string.Join(" & ", Inputs)}, {Output})";
}

/// <summary>What the check-point extraction method of Yamada and Nagata makes of a signal transition graph.</summary>
/// <param name="Relations">Neighbours on a branch, and each input with every later output.</param>
/// <param name="Kept">The pairs of one input and an output.</param>
internal sealed record Extraction(long Markings, long Firings, IReadOnlyList<EdgePair> Relations, IReadOnlyList<Response> Kept)
{
    public IEnumerable<EdgePair> Strong => Between(SignalKind.Output, SignalKind.Input);

    public IEnumerable<EdgePair> Weak => Between(SignalKind.Input, SignalKind.Input);

    public IEnumerable<EdgePair> AmongOutputs => Between(SignalKind.Output, SignalKind.Output);

    /// <summary>The pairs of each output, joined. The merged formula says that one of these terms always holds.</summary>
    public IReadOnlyList<Response> Terms =>
        [.. Kept.GroupBy(pair => pair.Output,
            (output, pairs) => new Response([.. pairs.SelectMany(pair => pair.Inputs)], output, pairs.All(pair => pair.IsImmediate)))];

    /// <summary>The merged formula in the method's own notation.</summary>
    public string Merged => Kept.Count == 0 ? "true" : $"G[{string.Join(" | ", Terms)}]";

    /// <summary>Why the merged formula says nothing; null if it can fail. It fails only at a step that is all its inputs at once.</summary>
    public string? Tautology
    {
        get
        {
            SignalEdge[] inputs = [.. Kept.SelectMany(pair => pair.Inputs).Distinct()];
            SignalEdge? rise =
                Array.Find(inputs, edge => edge.Direction == EdgeDirection.Rise && inputs.Contains(edge with { Direction = EdgeDirection.Fall }));
            return inputs.Length == 0 ? "no output follows an input"
                : rise is not null ? $"it holds in every system, since {rise} and {rise with { Direction = EdgeDirection.Fall }} never happen in one step"
                : Array.Find(inputs, edge => edge.Signal != inputs[0].Signal) is SignalEdge other
                    ? $"it holds in every system that changes one signal at a time, since there {inputs[0]} and {other} never happen in one step"
                : null;
        }
    }

    /// <exception cref="LimitException">A limit was reached, or the net is unbounded.</exception>
    public static Extraction Of(StgFile file, CheckOptions options, CancellationToken cancellation) =>
        Job.Run(new LoadedModel(file).WithSpecs([]), options, job => Of(file.Graph, job), cancellation);

    private static Extraction Of(SignalGraph signals, Job job)
    {
        job.Budget.Phase = "building the state graph";
        using var graph = new StateGraph(job.Compiled, hasEvents: true, job.Budget, job.Options.Threads);
        new GraphSearch(graph).Run();

        // Dummies and internal signals are steps of a branch, but no part of the interface.
        job.Budget.Phase = "extracting check-points";
        List<SignalEdge> edges = [.. signals.Edges.OfType<SignalEdge>().Where(edge => edge.Signal.Kind != SignalKind.Internal).Distinct()];
        Dictionary<SignalEdge, int> labels = edges.Index().ToDictionary(edge => edge.Item, edge => edge.Index);
        var order = new BranchOrder(graph, [.. signals.Edges.Select(edge => edge is null ? -1 : labels.GetValueOrDefault(edge, -1))]);
        HashSet<int> inputs = [.. labels.Values.Where(label => edges[label].Signal.Kind == SignalKind.Input)];
        var distant = order.Distant(inputs, [.. labels.Values.Except(inputs)]);
        (int First, int Second)[] relations = [.. order.Neighbours().Union(distant).Order()];
        return new Extraction(
            graph.Count,
            graph.Transitions,
            [.. relations.Select(pair => new EdgePair(edges[pair.First], edges[pair.Second]))],
            [
                .. relations.Where(pair => inputs.Contains(pair.First) && !inputs.Contains(pair.Second))
                    .Select(pair => new Response([edges[pair.First]], edges[pair.Second], IsImmediate: !distant.Contains(pair))),
            ]);
    }

    private IEnumerable<EdgePair> Between(SignalKind first, SignalKind second) =>
        Relations.Where(pair => pair.First.Signal.Kind == first && pair.Second.Signal.Kind == second);
}
