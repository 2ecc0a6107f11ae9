using System.Text.Json;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Cli;
using static ExplicitCheck.Tests.Nets.NetCases;

namespace ExplicitCheck.Tests.Nets;

public class StgTests
{
    private const string Handshake = ".inputs i;.outputs o;.graph;i+ o+;o+ i-;i- o-;o- i+;";

    [SkippableFact]
    public void The_recorded_graphs_have_their_counts_levels_and_properties()
    {
        Assert.Equal(32, Recorded("stg").Length);
        Assert.All(Recorded("stg"), recorded =>
        {
            LoadedModel model = Load("stg", recorded);
            Net net = ((StgFile)model.File).Graph.Net;
            Exploration found = Checker.Explore(model, Plain);
            Assert.Equal((recorded.Text("states"), recorded.Text("edges")), ($"{found.States}", $"{found.Transitions}"));
            Assert.Equal(
                (recorded.GetProperty("places").GetInt32(), recorded.GetProperty("transitions").GetInt32()), (net.Places.Count, net.Transitions.Count));

            Dictionary<string, Verdict> verdicts =
                Checker.Check(model, Plain with { Reduction = Reduction.Auto }).ToDictionary(result => result.Name, result => result.Run.Verdict);
            bool isConsistent = recorded.GetProperty("consistent").GetBoolean();
            Assert.Equal(
                (AsVerdict(!recorded.GetProperty("deadlock").GetBoolean()), AsVerdict(isConsistent)), (verdicts["deadlock_free"], verdicts["consistent"]));
            if (isConsistent)
            {
                JsonElement coding = recorded.GetProperty("csc");
                Assert.Equal(coding.ValueKind == JsonValueKind.Null ? Verdict.Unknown : AsVerdict(coding.GetBoolean()), verdicts.GetValueOrDefault("csc"));
                Assert.Equal(
                    recorded.Text("states_with_signal_values"), $"{Checker.Check(model.WithSpecs([], ["G K(circuit, !false)"]), Plain)[0].Run.States}");
                Assert.All(recorded.GetProperty("initial_values").EnumerateObject(), level =>
                    Assert.Equal(level.Value.GetInt64(), model.Model.Variables.Single(variable => variable.Name == level.Name).Initial));
            }
        });
    }

    [Theory]
    [InlineData("!i && !o && !`i+`", true)]
    [InlineData("G (`i+` -> i && !o && X `o+`)", true)]
    [InlineData("G (`o~` <-> `o+` || `o-`)", true)]
    [InlineData("AG (`i-` -> enabled(`o-`) && enabled(o) && !enabled(`o+/0`))", true)]
    [InlineData("G (i -> `i+`)", false)]
    [InlineData("G (`<i+,o+>` == 1 -> K(circuit, enabled(o)))", true)]
    public void Formulas_name_levels_edges_places_and_enabledness(string formula, bool holds) =>
        Assert.Equal(AsVerdict(holds), Stg(Handshake + ".marking {<o-,i+>}").VerdictOf(formula));

    [Theory]
    [InlineData("G F `a-`", false)]
    [InlineData("F (`a-` && deadlock && X G (deadlock && !`a-`))", true)]
    [InlineData("X (`a+` && `a~` && a)", true)]
    public void The_edge_into_a_deadlock_happens_once(string formula, bool holds) =>
        Assert.Equal(AsVerdict(holds), Stg(".inputs a;.graph;p a~;a~ a-;.marking {p}").VerdictOf(formula));

    [Theory]
    [InlineData(Handshake + ".marking{ <o+/0 , i-/0 > = 1 }", "i && o", Verdict.Holds)]
    [InlineData(".initial state i;" + Handshake + ".marking {;<o-,i+>;}", "i && !o", Verdict.Fails)]
    [InlineData(".inputs a;.graph;p a;a a+;.marking {p}", "a", Verdict.Holds)]
    [InlineData(".inputs a;.graph;p a+ a-;.marking {p}", "true", Verdict.Fails)]
    public void Initial_levels_are_stated_or_follow_from_the_first_edges(string text, string start, Verdict consistent)
    {
        Assert.Equal(Verdict.Holds, Stg(text).VerdictOf(start));
        Assert.Equal(consistent, Checker.Check(Stg(text).WithSpecs(["consistent"]), Plain)[0].Run.Verdict);
    }

    [Fact]
    public void A_coding_conflict_shows_two_states_with_the_same_levels()
    {
        LoadedModel graph = Stg(".inputs i;.outputs o;.graph;i+ i-;i- o+;o+ o-;o- i+;.marking {<o-,i+>}").WithSpecs(["csc"]);
        Evidence evidence = Checker.Check(graph, Plain)[0].Run.Evidence!;
        Assert.Equal(["i+", "i-"], evidence.Run!.Steps.Select(step => step.Action));
        LookAlike other = Assert.Single(evidence.Children.SelectMany(child => child.LookAlikes));
        Assert.Equal([new("i", "false"), new("o", "false")], other.Sees);
        Assert.Empty(other.Run.Steps);
    }

    [Fact]
    public void A_place_that_only_the_marking_names_keeps_its_tokens_and_gets_a_warning()
    {
        LoadedModel graph = Stg(Handshake + ".marking {spare=2 <o-,i+>}");
        Assert.Equal((4, Verdict.Holds), (Checker.Explore(graph, Plain).States, graph.VerdictOf("G spare == 2")));
        Assert.Equal("the place 'spare' is marked but has no arcs", Assert.Single(graph.Warnings).Message);
    }

    [Theory]
    [InlineData("h")]
    [InlineData("h+ h- h+/1")]
    public void A_dummy_with_signs_is_several_transitions_and_no_signal(string declared)
    {
        LoadedModel graph = Stg($".inputs a;.dummy {declared};.graph;a+ h+;h+ h+/1;h+/1 a-;a- h-;h- a+;.marking {{<h-,a+>}}");
        Assert.Equal((5, Verdict.Holds), (Checker.Explore(graph, Plain).States, graph.VerdictOf("G ((enabled(`h+`) -> a) && (enabled(`h-`) -> !a))")));
        Assert.All(Checker.Check(graph, Plain), result => Assert.Equal(Verdict.Holds, result.Run.Verdict));
    }

    [Fact]
    public void An_unbounded_graph_is_unknown() =>
        Assert.All(Checker.Check(Stg(".inputs a;.graph;a+ a- heap;a- a+;.marking {<a-,a+>}"), Plain), result =>
            Assert.Contains("the place heap grows", result.Run.Reason));

    [Theory]
    [InlineData(".inputs a;.graph;a+ b+;.end", "3:4: error: 'b' is not a declared signal")]
    [InlineData(".inputs a;.outputs a", "2:10: error: 'a' is declared twice")]
    [InlineData(".input a;.graph;.end", "did you mean '.inputs'?")]
    [InlineData(".graph;p q;.end", "joins two places")]
    [InlineData(".inputs b;.graph;p b(2);.end", "has a weight")]
    [InlineData(".state graph", "this is a state graph")]
    [InlineData("", "without a .graph")]
    [InlineData(Handshake, "without a .marking")]
    [InlineData(Handshake + ".marking {<i+,o->}", "8:11: error: the graph has no arc")]
    [InlineData(Handshake + ".marking {i+}", "8:11: error: 'i+' is a transition")]
    [InlineData(Handshake + ".marking {<o-,i+>=x}", "must be a whole number")]
    [InlineData(Handshake + ".marking {<o-,i+>;.end", "does not end with '}'")]
    public void A_bad_graph_is_refused_with_its_position(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Stg(text)).Message);
}
