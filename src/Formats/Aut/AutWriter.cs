namespace ExplicitCheck.Formats.Aut;

/// <summary>A state graph for the tools that read Aldebaran files: CADP, mCRL2 and LTSmin.</summary>
internal static class AutWriter
{
    /// <summary>The format has one initial state, so where a model has several, one more state leads to each of them.</summary>
    public static IEnumerable<string> Lines(LabelledGraph graph)
    {
        int entries = graph.InitialCount > 1 ? graph.InitialCount : 0, root = entries > 0 ? graph.Count : 0;
        return Enumerable.Range(0, entries).Select(state => $"({root}, \"init\", {state})")
            .Concat(Enumerable.Range(0, graph.Count).SelectMany(graph.Edges, (state, edge) => $"({state}, \"{Text(edge.Label)}\", {edge.Target})"))
            .Prepend($"des ({root}, {graph.Transitions + entries}, {graph.Count + Math.Sign(entries)})");
    }

    private static string Text(string label) => SafeText.Of(label).Replace('"', '\'');
}
