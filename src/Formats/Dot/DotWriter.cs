namespace ExplicitCheck.Formats.Dot;

/// <summary>A state graph for Graphviz.</summary>
internal static class DotWriter
{
    private const string Faint = ", color=gray80, fontcolor=gray70, style=";

    public static IEnumerable<string> Lines(Model model, LabelledGraph graph) =>
        Enumerable.Range(0, graph.Count).SelectMany(state => State(model, graph, state))
            .Prepend("digraph states {\n  node [shape=box, style=rounded];").Append("}");

    private static IEnumerable<string> State(Model model, LabelledGraph graph, int state)
    {
        var (values, edges) = (graph.Values(state), graph.Edges(state));
        string text = string.Concat(ValueText.Of(model.Variables, values).Select(value => Text($"{model.CaptionOf(value.Name)} = {value.Value}") + "\\l"));
        string style = graph.IsKept?.Invoke(state) == false ? $"{Faint}\"rounded,dashed\"" : edges.Length == 0 ? ", color=red" : "";
        return edges.Where(edge => edge.IsKept || graph.IsKept is not null)
            .Select(edge => $"  s{state} -> s{edge.Target} [label=\"{Text(model.CaptionOf(edge.Label))}\"{(edge.IsKept ? "" : $"{Faint}dashed")}];")
            .Prepend($"  s{state} [label=\"{text}\"{(state < graph.InitialCount ? ", peripheries=2" : "")}{style}];");
    }

    private static string Text(string text) => SafeText.Of(text).Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;");
}
