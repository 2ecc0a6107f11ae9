using ExplicitCheck.Checking;
using ExplicitCheck.Explicit;
using ExplicitCheck.Tests.Cli;
using ExplicitCheck.Tests.Logic;

namespace ExplicitCheck.Tests.Checkpoints;

/// <summary>With a long interval, the edges of an unreduced graph are put off.</summary>
public class BacklogTests
{
    private static readonly LoadedModel Grid = LoadedModel.Parse("""
        agent P { var x : 0..599 = 0; action a { x = (x + 1) % 600; } }
        agent Q { var y : 0..499 = 0; action b { y = (y + 1) % 500; } action c { y = y / 2; } }
        spec back: AG EF (P.x == 0 && Q.y == 0);
        """);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_resumed_graph_has_every_edge_again_at_its_first_pause(bool catchesUp)
    {
        using var scratch = new Scratch();
        int[][] edges = [];
        WithJournal(scratch, (search, journal) =>
        {
            journal.Run(100_000);
            search.Dive(20_000);
            journal.Run(search.Graph.Count + 1);
            edges = EdgesOf(search.Graph);
            if (catchesUp)
            {
                journal.CatchUp();
            }
        });

        WithJournal(scratch, (search, journal) =>
        {
            Assert.Equal(catchesUp, search.Graph.Transitions == edges.Sum(targets => targets.Length));
            journal.Run(1);
            Assert.All(EdgesOf(search.Graph).Zip(edges), pair => Assert.True(pair.Second is [] || pair.First.SequenceEqual(pair.Second)));
            Assert.True(journal.Run());
            Assert.Equal((300_000, 900_000), (search.Graph.Count, search.Graph.Transitions));
        });
    }

    /// <summary>Their predecessors may be pending, so a resumed run could not find them in order.</summary>
    [Fact]
    public void The_edges_of_a_dive_are_never_put_off()
    {
        using var scratch = new Scratch();
        using var log = new LogFile(scratch.Folder, new LogEntry("0"));
        using StateGraph graph = Graphs.Start(Grid.Model);
        var (search, writer) = (new GraphSearch(graph), new LogWriter(log, graph.Model, graph.Compiled.Layout));
        search.Dive(100);

        new EdgeBacklog(search, new EdgeBlocks(graph, writer), TimeSpan.FromDays(1)).Write();

        writer.Mark(default);
        using var reader = new LogReader(log, graph.Model, graph.Compiled.Layout, graph.Budget);
        Assert.True(reader.MoveNext());
        Assert.Equal((RecordKind.Edges, 100), (reader.Kind, reader.Count));
    }

    private static int[][] EdgesOf(StateGraph graph) => [.. Enumerable.Range(0, graph.Count).Select(state => graph.Successors(state).ToArray())];

    private static void WithJournal(Scratch scratch, Action<GraphSearch, GraphJournal> work)
    {
        using var checkpoint =
            Checkpoint.Open(new(scratch.Folder) { Interval = TimeSpan.FromDays(1) }, Grid.Model, Grid.Model.Specs, Reduction.Auto, notify: null);
        using var graph = new StateGraph(new CompiledModel(Grid.Model), hasEvents: false, new Budget(), threads: 2);
        var search = new GraphSearch(graph);
        work(search, (GraphJournal)GraphJournal.For(checkpoint, search, Grid.Model.Specs, Reduction.None));
    }
}
