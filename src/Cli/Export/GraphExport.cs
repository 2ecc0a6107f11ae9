using System.Text;
using ExplicitCheck.Checking;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;

namespace ExplicitCheck.Cli;

/// <summary>The whole state graph, for Graphviz and for the tools that read Aldebaran files (CADP, mCRL2, LTSmin).</summary>
internal static class GraphExport
{
    /// <summary>The text is built in memory, twice over as characters and once as bytes.</summary>
    private const int BytesPerCharacter = 5;

    public static string Dot(Model model, Budget budget)
    {
        using StateGraph graph = Build(model, budget);
        var text = new StringBuilder("digraph states {\n  node [shape=box, style=rounded];\n");
        for (int state = 0; state < graph.Count; state++)
        {
            string values = string.Concat(Traces.Values(model.Variables, graph.Values(state)).Select(value => DotText($"{value.Variable} = {value.Value}") + "\\l"));
            text.Append($"  s{state} [label=\"{values}\"{(state < graph.InitialCount ? ", peripheries=2" : "")}{(graph.IsDeadlock(state) ? ", color=red" : "")}];\n");
            foreach ((string label, int target) in Edges(graph, state))
            {
                text.Append($"  s{state} -> s{target} [label=\"{DotText(label)}\"];\n");
            }

            Poll(budget, text);
        }

        return text.Append("}\n").ToString();
    }

    /// <summary>The format has one initial state, so where a model has several, one more state leads to each of them.</summary>
    public static string Aldebaran(Model model, Budget budget)
    {
        using StateGraph graph = Build(model, budget);
        int entries = graph.InitialCount > 1 ? graph.InitialCount : 0, root = entries > 0 ? graph.Count : 0;
        var text = new StringBuilder($"des ({root}, {graph.Transitions + entries}, {graph.Count + Math.Sign(entries)})\n");
        for (int state = 0; state < entries; state++)
        {
            text.Append($"({root}, \"init\", {state})\n");
        }

        for (int state = 0; state < graph.Count; state++)
        {
            foreach ((string label, int target) in Edges(graph, state))
            {
                text.Append($"({state}, \"{SafeText.Of(label).Replace('"', '\'')}\", {target})\n");
            }

            Poll(budget, text);
        }

        return text.ToString();
    }

    /// <summary>The label and the target of each step from a state.</summary>
    public static IEnumerable<(string Label, int Target)> Edges(StateGraph graph, int state) =>
        Interpreter.Successors(graph.Model, graph.Values(state))
            .Select(next => (Traces.Label(next.Step), graph.Find(graph.Compiled.Layout.Pack(next.Target))));

    /// <summary>On one thread, so that the states have the same numbers each time.</summary>
    private static StateGraph Build(Model model, Budget budget)
    {
        var graph = new StateGraph(new CompiledModel(model), hasEvents: false, budget);
        try
        {
            new GraphSearch(graph).Run();
            return graph;
        }
        catch
        {
            graph.Dispose();
            throw;
        }
    }

    private static void Poll(Budget budget, StringBuilder text)
    {
        budget.Poll();
        budget.Require((long)text.Length * BytesPerCharacter);
        if (text.Length > int.MaxValue / 4)
        {
            throw new LimitException("the graph's text would pass 512 MB");
        }
    }

    private static string DotText(string text) => SafeText.Of(text).Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;");
}
