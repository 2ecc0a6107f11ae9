namespace ExplicitCheck.Formats;

/// <summary>A state graph, as its writers see it. The initial states have the lowest numbers.</summary>
/// <param name="Transitions">Those that are kept.</param>
/// <param name="Edges">All the steps of the model from a state, so none for a deadlock.</param>
internal sealed record LabelledGraph(int Count, int InitialCount, long Transitions, Func<int, long[]> Values, Func<int, LabelledEdge[]> Edges)
{
    /// <summary>Set where the graph also has what a reduction leaves out: whether it keeps a state.</summary>
    public Func<int, bool>? IsKept { get; init; }
}

/// <param name="Target">It means nothing for a step that is not kept, unless the graph has what is left out.</param>
internal readonly record struct LabelledEdge(string Label, int Target, bool IsKept);
