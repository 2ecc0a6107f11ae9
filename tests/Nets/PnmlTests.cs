using System.Text.Json;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Cli;
using static ExplicitCheck.Tests.Nets.NetCases;

namespace ExplicitCheck.Tests.Nets;

public class PnmlTests
{
    private const string Arc = "<place id='p'/><transition id='t'/><arc source='p' target='t'";

    [SkippableFact]
    public void The_contests_nets_have_their_recorded_sizes() =>
        Assert.All(Recorded("pnml").Where(recorded => recorded.Text("states").Length <= 5), recorded =>
        {
            Exploration found = Checker.Explore(Load("pnml", recorded), Plain);
            Assert.Equal(
                (recorded.Text("states"), recorded.Text("edges"), recorded.GetProperty("deadlock").GetBoolean()),
                ($"{found.States}", $"{found.Transitions}", found.Deadlocks > 0));
        });

    // These have deadlocks, weights and guessed bounds. bench/contest.py takes all the nets.
    [SkippableTheory]
    [InlineData("Angiogenesis", Engine.Explicit, Reduction.None)]
    [InlineData("Angiogenesis", Engine.Bdd, Reduction.None)]
    [InlineData("Philosophers", Engine.Explicit, Reduction.Auto)]
    [InlineData("BridgeAndVehicles", Engine.Explicit, Reduction.None)]
    [InlineData("DoubleExponent", Engine.Explicit, Reduction.None)]
    [InlineData("FMS", Engine.Explicit, Reduction.Auto)]
    public void The_contests_properties_have_their_recorded_verdicts(string name, Engine engine, Reduction reduction)
    {
        JsonElement recorded = Recorded("pnml").Single(net => net.Text("file").StartsWith(name, StringComparison.Ordinal));
        Assert.All(recorded.GetProperty("properties").EnumerateObject(), file => Assert.Equal(
            file.Value.EnumerateArray().Select(answer => AsVerdict(answer.GetBoolean())),
            Checker.Check(Load("pnml", recorded, file.Name), Plain with { Engine = engine, Reduction = reduction }).Select(result => result.Run.Verdict)));
    }

    [Theory]
    [InlineData("X X q == 1", true)]
    [InlineData("F X false", false)]
    [InlineData("F G deadlock", true)]
    [InlineData("EX EX true", false)]
    [InlineData("AX AX false", true)]
    [InlineData("EF EG q == 1", true)]
    [InlineData("AF q == 2", false)]
    [InlineData("enabled(`t-1`) && AX !enabled(`t-1`, u)", true)]
    [InlineData("enabled(u)", false)]
    public void A_dead_marking_repeats_for_LTL_and_has_no_successor_for_CTL(string formula, bool holds) =>
        Assert.Equal(AsVerdict(holds), Net("p=1 q", "t-1: p > q", "u: q q > p").VerdictOf(formula));

    [Fact]
    public void In_a_dead_first_marking_the_spelling_or_the_id_tells_LTL_from_CTL()
    {
        Assert.Equal((Verdict.Fails, Verdict.Holds), (Net("p").VerdictOf("X p == 1"), Net("p").VerdictOf("AX p == 1")));
        const string Formula = "<all-paths><next><false/></next></all-paths>";
        Assert.Equal(Verdict.Fails, Checker.Check(WithProperty("n-LTLCardinality-00", Formula), Plain)[0].Run.Verdict);
        Assert.Equal(Verdict.Holds, Checker.Check(WithProperty("n-CTLCardinality-00", Formula), Plain)[0].Run.Verdict);
    }

    [Fact]
    public void Pages_are_flattened_references_followed_and_large_counts_kept()
    {
        LoadedModel net = LoadedModel.Parse("\n<?xml version='1.0' encoding='ISO-8859-1'?>" + Document("""
            <arc id='a' source='r2' target='t'><inscription><graphics/><text> 1500000000 </text></inscription></arc>
            <page id='inner'><referencePlace id='r2' ref='r1'/><transition id='t'><name><text>other</text></name></transition></page>
            <referencePlace id='r1' ref='p'/><toolspecific tool='x'><place id='p'/></toolspecific>
            <place id='p'><initialMarking><text>4000000000</text></initialMarking></place>
            """), "net.xml");
        Assert.Equal(3, Checker.Explore(net, Plain).States);
        Assert.Equal(Verdict.Holds, net.VerdictOf("F G p == 1000000000"));
    }

    [Theory]
    [InlineData("<place id='p'><hlinitialMarking/></place>", "3:15: error: this is a coloured net")]
    [InlineData("<place id='p'/><transition id='p'/>", "3:16: error: the id 'p' is used twice")]
    [InlineData("<place/>", "3:1: error: <place> needs the attribute 'id'")]
    [InlineData("<place id='p'><initialmarking/></place>", "did you mean 'initialMarking'?")]
    [InlineData("<place id='p'><initialMarking><text>-1</text></initialMarking></place>", "must be a whole number")]
    [InlineData("<place id='p'><initialMarking><text>99999999999999999999</text></initialMarking></place>", "passes the limit")]
    [InlineData("<place id='p'/><arc source='p' target='p'/>", "joins two places")]
    [InlineData("<place id='p'/><arc source='p' target='t'/>", "no place or transition with the id 't'")]
    [InlineData(Arc + "><type value='stopwatch'/></arc>", "of the kind 'stopwatch'")]
    [InlineData(Arc + "><inscription><text>0</text></inscription></arc>", "must be 1 or more")]
    [InlineData("<referencePlace id='p' ref='p'/><transition id='t'/><arc source='p' target='t'/>", "form a cycle")]
    [InlineData("<place id='p'>", "4:3: error: malformed XML")]
    public void A_bad_net_is_refused_with_its_position(string content, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => LoadedModel.Parse(Document(content), "net.pnml")).Message);

    [Fact]
    public void Coloured_nets_document_types_and_deep_nesting_are_refused()
    {
        static string Refusal(string text) => Assert.Throws<InputException>(() => LoadedModel.Parse(text, "net.pnml")).Message;
        Assert.Contains("coloured net (its type is symmetricnet)", Refusal(Document("", "symmetricnet")));
        Assert.Contains("1:1: error: a document type declaration", Refusal("<!DOCTYPE pnml [<!ENTITY e 'p'>]>" + Document("<place id='&e;'/>")));
        Assert.Contains("levels of nesting", Refusal(Document(string.Concat(Enumerable.Repeat("<page>", 5_000)))));
    }

    [Theory]
    [InlineData("<is-fireable><transition>t</transition></is-fireable>", "the net has no transition with the id 't'")]
    [InlineData("<place-bound><place>p</place></place-bound>", "asks for a number")]
    [InlineData("<negation><true/><true/></negation>", "needs 1 operand, not 2")]
    [InlineData("<until><before><true/></before><before><true/></before></until>", "only one <before>")]
    [InlineData("<integer-le><integer-constant>1.5</integer-constant><true/></integer-le>", "not a whole number")]
    [InlineData("<sometimes/>", "<sometimes> is not a formula")]
    public void A_bad_property_is_refused(string formula, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => WithProperty("p", formula)).Message);

    [Theory]
    [InlineData("<integer-sum>P 2 P</integer-sum>", 8, "p + 2 + p")]
    [InlineData("<integer-difference>2 P 2</integer-difference>", -3, "2 - p - 2")]
    [InlineData("<integer-difference>P</integer-difference>", -3, "0 - p")]
    [InlineData(
        "<integer-product>P P <integer-difference>2 <integer-sum>P 2</integer-sum></integer-difference></integer-product>", -27, "p * p * (2 - (p + 2))")]
    public void Properties_do_arithmetic(string term, int value, string text)
    {
        term = term.Replace("2", "<integer-constant>2</integer-constant>").Replace("P", "<tokens-count><place>p</place></tokens-count>");
        LoadedModel net = WithProperty("q", $"<integer-eq>{term}<integer-constant>{value}</integer-constant></integer-eq>", "p=3");
        Assert.All(Ways, way => Assert.Equal(Verdict.Holds, Checker.Check(net, way)[0].Run.Verdict));
        Assert.Equal($"{text} == {value}", net.Model.Specs[0].Text);
    }

    [Fact]
    public void Properties_are_the_specs_of_a_net_and_of_nothing_else()
    {
        string properties = Paths.Example("nets/buffer.xml");
        Outcome outcome = Excheck.Run("check", Paths.Example("nets/buffer.pnml"), "--properties", properties, "--json");
        Assert.Equal(
            [("never-overfull", "A G (full <= 4)", "holds"), ("keeps-taking", "A G F enabled(take)", "holds")],
            outcome.Specs.Select(spec => (spec.Text("name"), spec.Text("formula"), spec.Text("verdict"))));
        Assert.Equal(2, Excheck.Run("check", Paths.Example("tgc.iis"), "--properties", properties).Code);
        Assert.Contains(
            "unknown transition 'tak'; did you mean 'take'?", Excheck.Run("check", Paths.Example("nets/buffer.pnml"), "--formula", "enabled(tak)").Error);
    }

    private static LoadedModel WithProperty(string id, string formula, string places = "p") => new(ModelReader.Read(
        new SourceText("net.pnml", Pnml(places)),
        new ReadOptions
        {
            Properties = new SourceText("net.xml", $"<property-set><property><id>{id}</id><formula>{formula}</formula></property></property-set>"),
        }));
}
