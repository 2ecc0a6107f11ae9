using System.Text.Json;
using ExplicitCheck.Checking;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Cli;
using ExplicitCheck.Tests.Reference;
using static ExplicitCheck.Tests.Nets.NetCases;

namespace ExplicitCheck.Tests.Nets;

public class CircuitTests
{
    private static readonly string Element = Paths.Example("circuits/c_element.g"), Gate = Paths.Example("circuits/c_element.iis");

    [Fact]
    public void The_papers_cycle_gives_its_two_sets_of_relations()
    {
        LoadedModel cycle = Stg(".inputs a b c;.outputs x y;.graph;a x;x b;b c;c y;y a;.marking {<y,a>}");
        Extraction found = Extract(cycle);
        Assert.Equal("(a, x) (a, y) (x, b) (b, c) (b, y) (c, y)", string.Join(' ', found.Relations));
        Assert.Equal("X(a, x) F(a, y) F(b, y) X(c, y)", string.Join(' ', found.Kept));
        Assert.Equal(("(x, b)", "(b, c)", "G[X(a, x) | F(a & b & c, y)]"), ($"{found.Strong.Single()}", $"{found.Weak.Single()}", found.Merged));
        Assert.All(Check(cycle).Pairs, pair => Assert.Equal(Verdict.Holds, pair.Plain.Verdict));
    }

    [SkippableFact]
    public void The_cycle_with_edges_has_fourteen_pairs_that_all_hold() => Assert.Equal(
        Enumerable.Repeat(Verdict.Holds, 14),
        Check(LoadedModel.Load(Paths.Shared("cases/checkpoints/sequence_edges.g"))).Pairs.Select(pair => pair.Plain.Verdict));

    [SkippableFact]
    public void All_but_two_of_the_arbiters_pairs_need_strong_fairness()
    {
        LoadedModel arbiter = LoadedModel.Load(Paths.Shared("cases/checkpoints/arbiter.g"));
        var (found, results) = (Extract(arbiter), Check(arbiter));
        Assert.Equal((32, 16), (new PathListing(arbiter).Branches, found.Kept.Count(pair => !pair.IsImmediate)));
        Assert.Equal("F(u0i-, u0o-) F(u1i-, u1o-)", string.Join(' ', found.Kept.Where((_, i) => results.Pairs[i].Plain.Verdict == Verdict.Holds)));
        Assert.All(results.Pairs, pair => Assert.Equal(Verdict.Holds, pair.Fair.Verdict));
        Assert.StartsWith("it holds in every system,", found.Tautology);
    }

    [SkippableFact]
    public void Extraction_finishes_on_every_recorded_graph_and_agrees_with_listing_its_branches()
    {
        int compared = 0;
        Assert.All(Recorded("stg").Where(recorded => recorded.GetProperty("consistent").GetBoolean()), recorded =>
        {
            LoadedModel graph = Load("stg", recorded);
            Extraction found = Extract(graph);
            Assert.Equal(recorded.Text("states"), $"{found.Markings}");
            compared += found.Markings < 1_000 && AgreesIfListed(graph, found) ? 1 : 0;
        });
        Assert.True(compared >= 20, $"{compared} graphs were listed");
    }

    /// <summary>One token walks a random graph, so the state graph can have any shape; a second one adds concurrency.</summary>
    [Fact]
    public void Extraction_agrees_with_listing_branches_on_random_graphs()
    {
        int compared = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            bool hasTwo = seed % 5 == 0;
            int places = hasTwo ? random.Next(3, 6) : random.Next(5, 13);
            IEnumerable<string> arcs = Enumerable.Range(0, places + random.Next(places + 2)).Select(i =>
            {
                string transition = $"{"abcdefuvwxyzhk"[random.Next(14)]}/{i}";
                return i < places ? $"p{i} {transition};{transition} p{(i + 1) % places}"
                    : $"p{random.Next(places)} {transition};{transition} p{random.Next(places)}";
            });
            LoadedModel graph =
                Stg($".inputs a b c d e f;.outputs u v w x y z;.internal h;.dummy k;.graph;{string.Join(';', arcs)};.marking {{p0 {(hasTwo ? "p1" : "")}}}");
            compared += AgreesIfListed(graph, Extract(graph)) ? 1 : 0;
        }

        Assert.True(compared > 350, $"{compared} graphs were listed");
    }

    /// <summary>The way to a crosses a grid from west to east, and the way on to x from north to south. They meet unless a bridge helps.</summary>
    [Fact]
    public void Extraction_agrees_with_listing_branches_where_two_paths_must_cross()
    {
        int[] kept = new int[2];
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            int[] cells = [.. Enumerable.Range(0, 16)];
            IEnumerable<(string From, string To)> arcs =
            [
                .. cells[..4].SelectMany(i => new[] { ("start", $"p{4 * i}"), ($"p{(4 * i) + 3}", "east"), ("north", $"p{i}"), ($"p{12 + i}", "south") }),
                .. cells.Where(cell => cell % 4 < 3).Select(cell => ($"p{cell}", $"p{cell + 1}")),
                .. cells[..12].Select(cell => ($"p{cell}", $"p{cell + 4}")),
                .. cells[..random.Next(3)].Select(_ => ($"p{random.Next(16)}", $"p{random.Next(16)}")),
            ];
            string steps = string.Concat(arcs.Where(_ => random.Next(8) > 0).Select((arc, i) => $"{arc.From} k/{i};k/{i} {arc.To};"));
            LoadedModel graph = Stg($".inputs a;.outputs x;.dummy k;.graph;start;east a;a north;south x;{steps}.marking {{start}}");
            Extraction found = Extract(graph);
            Assert.True(AgreesIfListed(graph, found));
            kept[found.Kept.Count]++;
        }

        Assert.True(kept.Min() > 20, $"{kept[1]} graphs have the pair");
    }

    [Theory]
    [InlineData("a+ x+;x+ a-;a- x-;x- a+", "<x-,a+>", true)]
    [InlineData("a x;x b;b y;y a", "<y,a>", true)]
    [InlineData("a x;x y;y a", "<y,a>", false)]
    public void The_merged_formula_is_flagged_exactly_if_it_holds_where_signals_change_freely(string arcs, string marked, bool isTautology)
    {
        Extraction found = Extract(Stg($".inputs a b;.outputs x y;.graph;{arcs};.marking {{{marked}}}"));
        Model free = Stg(".inputs a b x y;.graph;a;b;x;y;.end").WithSpecs([], [new ResponseWriter(LtlSyntax.Iis, signal => signal.Name).Merged(found)]).Model;
        Assert.Equal((isTautology, isTautology), (found.Tautology is not null, new ReferenceChecker(free).Holds(free.Specs[0].Formula)));
    }

    [SkippableTheory]
    [InlineData("vme.g")]
    [InlineData("xyz.g")]
    [InlineData("toggle-page_csc0.g")]
    [InlineData("_deadlock.g")]
    public void A_pair_written_over_levels_means_what_it_does_over_edges(string file)
    {
        LoadedModel graph = LoadedModel.Load(Paths.Shared("cases/stg/workcraft/" + file));
        IEnumerable<string> overEdges = Extract(graph).Kept.Select(pair => $"G (`{pair.Inputs[0].Name}` -> {pair.Tag} `{pair.Output.Name}`)");
        Assert.Equal(
            Checker.Check(graph.WithSpecs([], overEdges), Plain).Select(result => result.Run.Verdict), Check(graph).Pairs.Select(pair => pair.Plain.Verdict));
    }

    [Fact]
    public void An_implementation_is_checked_by_its_signal_names()
    {
        Assert.Equal(0, Excheck.Run("circuit", Element, "--against", Gate).Code);
        Outcome stuck = Excheck.Run("circuit", Element, "--against", Gate, "-D", "STUCK=true", "--json");
        JsonElement[] failing = [.. stuck.Json.GetProperty("checkpoints").EnumerateArray().Where(pair => pair.GetProperty("fair").Text("verdict") == "fails")];
        Assert.Equal((1, 4, true), (stuck.Code, failing.Length, failing.All(pair => pair.Text("output") == "c-")));
        Assert.Contains("no Boolean or number for the signal 'a'", Excheck.Run("circuit", Element, "--against", Paths.Example("tgc.iis")).Error);
    }

    [Fact]
    public void A_pair_whose_input_never_happens_is_flagged()
    {
        Extraction found = Extract(LoadedModel.Load(Element));
        LoadedModel idle = LoadedModel.Parse("var a : 0..1 = 0; var b : bool = false; var c : bool = false; agent P { action go { a = 1 - a; } }");
        Assert.Equal(
            found.Kept.Select(pair => pair.Inputs[0].Signal.Name == "b" ? (true, Verdict.Holds) : (false, Verdict.Fails)),
            new CircuitChecker(Plain, default).Check(found, idle).Pairs.Select(pair => (pair.IsVacuous, pair.Fair.Verdict)));
    }

    [Fact]
    public void Exported_formulas_are_in_each_tools_syntax()
    {
        const string Graph = ".inputs do\n.outputs x.y\n.graph\np do+\ndo+ x.y-\nx.y- x.y+\n.marking {p}";
        static string Emit(string syntax) => Excheck.RunOn(Graph, "circuit", "--format", "g", "--emit", syntax).Output;
        Assert.Contains("\nltl checkpoint1 { [] (!do_ -> (!do_ W (do_ && (<> (x_y && (<> !x_y)))))) }", Emit("spin"));
        Assert.DoesNotContain(
            Emit("spin").Split('\n'), line => line.Contains("(X ", StringComparison.Ordinal) && !line.StartsWith("//", StringComparison.Ordinal));
        Assert.Contains("LTLSPEC NAME checkpoint2 := G (!do -> ((!do U (do & (F (!x_y & (F x_y))))) | (G !do)));", Emit("nusmv"));
        const string Implementation =
            "var do : bool = false; var `x.y` : bool = true; agent P { action go when !do { do = true; } action fall when do && `x.y` { `x.y` = false; } }";
        Assert.Equal(
            [Verdict.Holds, Verdict.Fails, Verdict.Holds],
            Checker.Check(LoadedModel.Parse(Implementation + Emit("iis")), Plain).Select(result => result.Run.Verdict));
    }

    [Theory]
    [InlineData(".inputs a\n.graph\np a+\na+ p\n.marking {p}", 2, "need a consistent graph")]
    [InlineData(".inputs a\n.graph\na heap\n.end", 3, "the place heap grows")]
    [InlineData("var a : bool; agent P { action go; }", 2, "a .g file")]
    public void Only_a_bounded_consistent_graph_has_check_points(string text, int code, string message)
    {
        Outcome outcome = Excheck.RunOn(text, "circuit", "--format", text[0] == '.' ? "g" : "iis");
        Assert.Equal(code, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void The_command_keeps_its_old_name()
    {
        Outcome outcome = Excheck.Run("checkpoints", Element, "--json");
        Assert.Equal((0, "8"), (outcome.Code, outcome.Json.Text("states")));
        Assert.Equal(Excheck.Run("circuit", Element, "--emit", "iis"), Excheck.Run("checkpoints", Element, "--emit", "iis"));
    }

    private static Extraction Extract(LoadedModel graph) => Extraction.Of((StgFile)graph.File, Plain, default);

    private static CircuitResults Check(LoadedModel graph) => new CircuitChecker(Plain, default).Check(Extract(graph), graph);

    private static bool AgreesIfListed(LoadedModel graph, Extraction found)
    {
        var listing = new PathListing(graph);
        if (listing.IsComplete)
        {
            Assert.Equal(listing.Relations, found.Relations.Select(pair => pair.ToString()).Order());
            Assert.Equal(listing.Kept, found.Kept.Select(pair => pair.ToString()).Order());
        }

        return listing.IsComplete;
    }
}
