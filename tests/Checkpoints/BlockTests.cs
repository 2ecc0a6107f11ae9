using ExplicitCheck.Checking;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Cli;
using ExplicitCheck.Tests.Language;

namespace ExplicitCheck.Tests.Checkpoints;

/// <summary>What several threads write to a log in blocks, against the graph read state by state.</summary>
public class BlockTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 4)]
    [InlineData(1L << 60, 3)]
    public void A_log_holds_the_states_in_order_and_the_latest_edges_of_each(long padding, int threads)
    {
        Model model = Iis.Read($"var pad[1..3] : 0..{padding} = 0; agent P {{ var x : 0..599 = 0; action a when x < 599 {{ x = x + 1; pad[1] = {padding}; }} }}"
            + " agent Q { var y : 0..499 = 0; action b when y < 499 { y = y + 1; } action c { y = y / 2; } }");
        var compiled = new CompiledModel(model);
        using var graph = new StateGraph(compiled, hasEvents: threads > 1, new Budget(), threads);
        using var copy = new StateGraph(compiled, graph.HasEvents, new Budget());
        using var scratch = new Scratch();
        using var log = new LogFile(scratch.Folder, new LogEntry("0"));
        var writer = new LogWriter(log, model, compiled.Layout);
        var (search, states, edges) = (new GraphSearch(graph), new StateRecords(writer), new EdgeBlocks(graph, writer));
        int written = 0;
        foreach (int pause in new[] { 10, 40_000, 280_000 })
        {
            search.Run(pause);
            if (pause == 40_000)
            {
                search.Dive(500);
                graph.SetEdges(3, [0], [0], Expansion.Reduced);
            }

            states.Write(graph.Store, written, graph.Count);
            written = graph.Count;
            Assert.Equal(pause == 40_000, edges.WriteChanged());
            Assert.Equal(Enumerable.Range(0, written).First(state => graph.ExpansionOf(state) == Expansion.Pending), edges.FirstPending);
        }

        writer.Mark(default);
        using var reader = new LogReader(log, model, compiled.Layout, copy.Budget, copy.Store);
        var restored = new EdgeBlocks(copy, writer);
        while (reader.MoveNext())
        {
            if (reader.Kind == RecordKind.Edges)
            {
                restored.Restore(reader.Bytes);
            }
            else
            {
                reader.Load();
                copy.AdmitStates();
            }
        }

        Assert.Equal((graph.Count, graph.Transitions), (copy.Count, copy.Transitions));
        Assert.DoesNotContain(Enumerable.Range(0, graph.Count), state =>
            !graph.Values(state).SequenceEqual(copy.Values(state)) || graph.ExpansionOf(state) != copy.ExpansionOf(state)
            || !graph.Successors(state).SequenceEqual(copy.Successors(state)) || !graph.Events(state).SequenceEqual(copy.Events(state)));
    }
}
