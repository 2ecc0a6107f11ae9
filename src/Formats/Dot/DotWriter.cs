namespace ExplicitCheck.Formats.Dot;

/// <summary>A state graph for Graphviz.</summary>
internal static class DotWriter
{
    public static IEnumerable<string> Lines(Model model, LabelledGraph graph) =>
        Enumerable.Range(0, graph.Count).SelectMany(state => State(model, graph, state))
            .Prepend("digraph states {\n  node [shape=box, style=rounded];").Append("}");

    private static IEnumerable<string> State(Model model, LabelledGraph graph, int state)
    {
        var (values, edges) = (graph.Values(state), graph.Edges(state));
        string text = string.Concat(ValueText.Of(model.Variables, values).Select(value => Text($"{model.CaptionOf(value.Name)} = {value.Value}") + "\\l"));
        return edges.Select(edge => $"  s{state} -> s{edge.Target} [label=\"{Text(model.CaptionOf(edge.Label))}\"];")
            .Prepend($"  s{state} [label=\"{text}\"{(state < graph.InitialCount ? ", peripheries=2" : "")}{(edges.Length == 0 ? ", color=red" : "")}];");
    }

    private static string Text(string text) => SafeText.Of(text).Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;");
}
