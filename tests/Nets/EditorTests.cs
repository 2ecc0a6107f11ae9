using System.Text.Json;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Cli;
using static ExplicitCheck.Tests.Nets.NetCases;

namespace ExplicitCheck.Tests.Nets;

/// <summary>Nets in the forms that editors save.</summary>
public class EditorTests
{
    private const string Arc = "<place id='p'/><transition id='t'/><arc source='p' target='t'";
    private const string Three = "<place id='p' initialMarking='3'/><place id='q'/><transition id='t'/>";
    private const string Move = Three + "<arc source='p' target='t'/><arc source='t' target='q'/>";

    private const string Components = """
        <pnml xmlns='http://www.informatik.hu-berlin.de/top/pnml/ptNetb'>
          <declaration><structure><declarations><namedsort id='dot' name='dot'><dot/></namedsort></declarations></structure></declaration>
          <shared-place name='wire' initialMarking='0' invariant='&lt; inf'/>
          <shared-transition name='meet' urgent='false' player='0'/><shared-transition name='unused' urgent='false'/>
          <constant name='Batch' value='2'/><constant name='Now' value='0'/>
          <net active='true' id='Sender' type='P/T net'>
            <labels border='true' positionX='1'>A note</labels>
            <place id='P0' name='idle' displayName='true' initialMarking='4' invariant='&lt; inf' nameOffsetX='0' positionX='9'>
              <type><text>dot</text></type><hlinitialMarking><text>4'dot</text></hlinitialMarking>
            </place>
            <place id='wire' name='wire' initialMarking='0'/>
            <transition id='meet' name='meet' angle='0' priority='0' distribution='constant' value='1.0' weight='1.0' firingMode='Random'/>
            <arc id='a' source='P0' target='meet' type='transport' inscription='[Now,inf):1' weight='Batch'><arcpath xCoord='1'/></arc>
            <arc id='b' source='meet' target='wire' type='transport' inscription='[Now,inf):1' weight='Batch'/>
          </net>
          <net active='true' id='Receiver' type='P/T net'>
            <place id='P0' name='idle' initialMarking='1'/><place id='busy' name='busy' initialMarking='0'/><place id='w' name='wire' initialMarking='0'/>
            <transition id='meet' name='meet' priority='0'/><transition id='rest' name='rest' priority='0'/><transition id='eat' name='eat' priority='0'/>
            <arc source='P0' target='meet' type='timed' inscription='[0,inf)' weight='1'><hlinscription><text>1'dot</text></hlinscription></arc>
            <arc source='meet' target='busy' type='normal' inscription='1' weight='1'/>
            <inputArc source='w' target='eat' inscription='[0,inf)'/><inhibitorArc source='w' target='rest' inscription='[0,inf)'/>
            <transportArc source='busy' transition='rest' target='P0' inscription='[0,inf)'/>
          </net>
          <net active='false' id='Off' type='P/T net'><transition id='unused' name='unused' urgent='true'/></net>
          <query name='q'><formula/></query><k-bound bound='3'/><feature isColored='false' isGame='false' isTimed='true'/>
        </pnml>
        """;

    [SkippableTheory]
    [InlineData("attribute_marking.pnml")]
    [InlineData("pipe4_default_tokens.xml")]
    [InlineData("tapaal_untimed.tapn")]
    [InlineData("woped_subprocess.pnml")]
    [InlineData("inhibitor_attribute.pnml")]
    [InlineData("sums.pnml")]
    [InlineData("unbounded_one_step.pnml")]
    [InlineData("final_marking_sound.pnml")]
    [InlineData("names_not_ids.pnml")]
    [InlineData("isolated_marked_place.g")]
    [InlineData("hidden_signal_as_dummy.g")]
    public void The_files_that_once_went_wrong_give_their_recorded_results(string file)
    {
        JsonElement row = Recorded("faults").Single(recorded => recorded.Text("file") == file);
        IEnumerable<string> options = row.GetProperty("options").EnumerateArray().Select(option => option.GetString()!)
            .Select(option => option.EndsWith(".xml", StringComparison.Ordinal) ? Paths.Shared($"cases/faults/{option}") : option);
        Outcome outcome = Excheck.Run([row.Text("command"), Paths.Shared($"cases/faults/{file}"), .. options, "--json"]);
        if (row.TryGetProperty("verdicts", out JsonElement verdicts))
        {
            Assert.Equal(verdicts.EnumerateArray().Select(holds => holds.GetBoolean() ? "holds" : "fails"), outcome.Specs.Select(spec => spec.Text("verdict")));
        }
        else
        {
            Assert.Equal(row.Text("states"), outcome.Json.Text("states"));
        }
    }

    [Theory]
    [InlineData(Move, 4)]
    [InlineData(Three + "<arc source='p' target='t' inscription='1' weight='3'/>", 2)]
    [InlineData(Three + "<inputArc source='p' target='t'><inscription><value>2</value></inscription></inputArc><outputArc source='t' target='q'/>", 2)]
    [InlineData(Three + "<arc source='p' target='t'><inscription><value>Default,0,Red,2</value></inscription><tagged>false</tagged></arc>", 2)]
    [InlineData(Move + "<arc source='q' target='t'><inscription><value/></inscription><type value='inhibition'/></arc>", 2)]
    [InlineData(Move + "<arc source='t' target='q'><type><text>inhibitor</text></type></arc>", 2)]
    [InlineData(Move + "<arc source='q' target='t'><toolspecific tool='x'><inhibitor/></toolspecific></arc>", 2)]
    [InlineData(Move + "<arc source='p' target='t'><type value='test'/><inscription><text>2</text></inscription></arc>", 3)]
    [InlineData(Move + "<arc source='p' target='t'><type><text>biflow</text></type></arc>", 3)]
    [InlineData(Move + "<arc source='p' target='t'><arctype><text>reset</text></arctype></arc>", 2)]
    [InlineData(Move + "<place id='r'><capacity><value>2</value></capacity></place><arc source='t' target='r'/>", 3)]
    [InlineData(Move + "<place id='r'><toolspecific tool='x'><placeCapacity capacity='1'/></toolspecific></place><arc source='t' target='r'/>", 2)]
    [InlineData(Move + "<place id='r'><initialMarking><value/></initialMarking><capacity><value>0</value></capacity></place><arc source='t' target='r'/>", 4)]
    [InlineData(Move + "<tokenclass id='Default'/><labels x='1'><text>note</text></labels><definition id='r' expression='6.0'/><variables/>", 4)]
    [InlineData(Move + "<transition id='u'><label><text>x</text></label>"
        + "<delay><interval closure='closed-open'><cn>0</cn><ci>infty</ci></interval></delay></transition>", 4)]
    public void Markings_weights_and_kinds_of_arc_are_read_however_they_are_written(string content, int markings) =>
        Assert.Equal(markings, Checker.Explore(LoadedModel.Parse(Document(content), "net.xml"), Plain).States);

    [Theory]
    [InlineData("<place id='p' tokens='1'/>", "3:1: error: the attribute 'tokens' of <place> is no part")]
    [InlineData("<place id='p' initialMarking='1'><initialMarking><text>2</text></initialMarking></place>", "given twice, as '1' and as '2'")]
    [InlineData("<place id='p'><initialMarking><token/><token/></initialMarking></place>", "must be a whole number")]
    [InlineData("<place id='p'><initialMarking tokens='2'/></place>", "not 'tokens=2'")]
    [InlineData("<place id='p' initialMarking='1,000'/>", "not '1,000'")]
    [InlineData("<place id='p' initialMarking='3' capacity='2'/>", "past its capacity of 2")]
    [InlineData("<place id='p' invariant='&lt;= 5'/>", "this is a timed net (invariant is '<= 5')")]
    [InlineData("<place id='p' initialMarking='Red,1'/><place id='q' initialMarking='Red,0,Blue,1'/>", "3:39: error: this is a coloured net")]
    [InlineData("<transition id='t' urgent='true'/>", "this is a timed net")]
    [InlineData("<transition id='t' player='1'/>", "this is a game")]
    [InlineData("<transition id='t' guard='x &gt; 1'/>", "this is a net with data")]
    [InlineData("<transition id='t'><delay><interval><cn>0</cn><cn>4</cn></interval></delay></transition>", "3:20: error: this is a timed net")]
    [InlineData("<transition id='t'><rate><value>2</value></rate><timed><value>true</value></timed></transition>", "this is a stochastic net")]
    [InlineData("<transition id='t'><toolspecific><property key='distributionType'>NORMAL</property></toolspecific></transition>", "a stochastic net")]
    [InlineData("<transition id='t' priority='1'/><transition id='u'><priority><value>2</value></priority></transition>", "priorities (t has 1 and u has 2)")]
    [InlineData("<transition id='t'><type><text>XOR</text></type></transition>", "of the type 'XOR'")]
    [InlineData(Arc + " inscription='[2,5]'/>", "this is a timed net (an arc has the interval [2,5])")]
    [InlineData(Arc + " inscription='2' weight='3'/>", "two weights, 2 and 3")]
    [InlineData(Arc + " inscription='Default,#(p)'/>", "depends on the marking")]
    [InlineData(Arc + " type='normal'><type value='inhibitor'/></arc>", "of two kinds")]
    [InlineData(Arc + "/><page id='t'><net><transition id='s'/></net></page>", "lacks the place 'p'")]
    [InlineData(Arc + " weight='2'/><page id='t'><net><place id='p'/><transition id='s'/></net></page>", "a normal one of weight 1")]
    [InlineData("<page id='t'><net/></page>", "belongs to no transition")]
    [InlineData("<finalmarkings><marking><place idref='x'/></marking></finalmarkings>", "with the id 'x'")]
    public void What_could_change_a_net_and_is_not_read_is_refused_by_name(string content, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => LoadedModel.Parse(Document(content), "net.pnml")).Message);

    [Theory]
    [InlineData("isColored='false'", "isColored='true'", "a coloured net")]
    [InlineData("isGame='false'", "isStochastic='true'", "a stochastic net")]
    [InlineData("name='Now' value='0'", "name='Now' value='1'", "a timed net")]
    [InlineData("name='meet' urgent='false'", "name='meet' urgent='true'", "a timed net")]
    [InlineData("initialMarking='4'", "", "a coloured net")]
    [InlineData("active='true'", "active='false'", "no active <net>")]
    public void Components_that_are_more_than_plain_are_refused(string plain, string other, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => LoadedModel.Parse(Components.Replace(plain, other), "net.tapn")).Message);

    [Fact]
    public void Components_share_places_and_transitions_by_name()
    {
        LoadedModel net = LoadedModel.Parse(Components, "net.tapn");
        Assert.Equal(["wire", "Sender.idle", "Receiver.idle", "Receiver.busy"], net.Model.Variables.Select(place => place.Name));
        Assert.Equal(["meet", "Receiver.rest", "Receiver.eat"], net.Model.Events.Select(transition => transition.Label));
        Assert.Equal(9, Checker.Explore(net, Plain).States);
        Assert.Equal(Verdict.Holds, net.VerdictOf("G (wire <= 2 && (enabled(rest) -> wire == 0 && busy == 1)) && F Sender.idle == 0"));
        Assert.Equal("13", Excheck.RunOn(Components, "explore", "--format", "pnml", "-D", "Batch=1", "--json").Json.Text("states"));
        Assert.Contains("no constant 'batch' to set; did you mean 'Batch'?", Excheck.RunOn(Components, "explore", "--format", "pnml", "-D", "batch=1").Error);
    }

    [Fact]
    public void The_nodes_of_an_only_component_go_with_or_without_its_name() => Assert.Equal(
        Verdict.Holds,
        LoadedModel.Parse($"<pnml><net id='Main' active='true'>{Move}</net></pnml>", "net.tapn")
            .VerdictOf("G (Main.p + q == 3 && (enabled(Main.t) <-> p > 0))"));

    [Fact]
    public void Subprocesses_replace_their_transitions_unless_they_are_empty()
    {
        static string Step(string from, string id, string to) =>
            $"<transition id='{id}'/><arc source='{from}' target='{id}'/><arc source='{id}' target='{to}'/>";
        static string Page(string id, string content) => $"<page id='{id}'><net>{content}</net></page>";
        string innermost = Page("s2", "<place id='m'/><place id='n'/><place id='b'/>" + Step("m", "x", "n") + Step("n", "y", "b"));
        string inner = Page("s", "<place id='a' initialMarking='1'/><place id='m'/><place id='b'/>" + Step("a", "s1", "m") + Step("m", "s2", "b") + innermost);
        LoadedModel net = LoadedModel.Parse(
            Document(inner + Page("e", "<place id='b'/><place id='c'/>") + "<place id='a' initialMarking='1'/><place id='b'/><place id='c'/>"
                + Step("a", "s", "b") + Step("b", "e", "c")),
            "net.pnml");
        Assert.Equal(["e", "s1", "x", "y"], net.Model.Events.Select(transition => transition.Label));
        Assert.Equal((5, Verdict.Holds), (Checker.Explore(net, Plain).States, net.VerdictOf("F G c == 1")));
    }

    [Theory]
    [InlineData("<marking><place idref='q'><text>3</text></place></marking>", true)]
    [InlineData("<marking><place idref='q'><text>2</text></place></marking>", false)]
    [InlineData("<marking><place idref='p'><text>0</text></place></marking>", false)]
    [InlineData("<marking><place idref='p'><text>1</text></place></marking><marking><place idref='q'><text>3</text></place></marking>", true)]
    [InlineData("<marking/>", false)]
    public void Only_a_dead_marking_that_is_not_final_is_a_deadlock(string markings, bool holds)
    {
        LoadedModel net = LoadedModel.Parse(Document($"{Move}<finalmarkings>{markings}</finalmarkings>"), "net.pnml");
        Assert.All(Ways, way => Assert.Equal(AsVerdict(holds), Checker.Check(net, way)[0].Run.Verdict));
        Assert.Equal((AsVerdict(holds), Verdict.Fails), (net.VerdictOf(net.Model.Specs[0].Text), net.VerdictOf("G !deadlock")));
    }

    [Fact]
    public void People_read_names_and_JSON_keeps_the_ids()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("net.pnml", Document("""
            <place id='p1' name='ordered' initialMarking='1'/><place id='p2' name='paid'/><transition id='t1' name='pay up'/>
            <arc source='p1' target='t1'/><arc source='t1' target='p2'/>
            """));
        Assert.Matches(@"(?s)ordered = 1, paid = 0.*pay up +ordered = 0, paid = 1", Excheck.Run("check", path).Output);
        Assert.Matches(@"(?s)\[1\] pay up.*paid = 1.*deadlock", Excheck.Type("pay up\n", "simulate", path).Output);
        Assert.Contains("[label=\"pay up\"]", Excheck.Run("export", path, "--to", "dot").Output);

        Outcome outcome = Excheck.Run("check", path, "--json");
        JsonElement step = outcome.Specs[0].GetProperty("evidence").GetProperty("run").GetProperty("steps")[0];
        Assert.Equal(("t1", "1", "paid"), (step.Text("action"), step.GetProperty("changes").Text("p2"), outcome.Json.GetProperty("names").Text("p2")));
    }

    [Fact]
    public void A_name_serves_in_formulas_unless_it_is_shared_by_places_or_is_an_id()
    {
        LoadedModel net = LoadedModel.Parse(Document("""
            <place id='p1' initialMarking='1'><name><text>in
              stock</text></name></place>
            <place id='p2' name='p1' initialMarking='2'/><place id='p3' name='twin'/><place id='p4' name='twin'/>
            <transition id='t1' name='ship'/><transition id='t2' name='ship'/><arc source='p3' target='t1'/>
            """), "net.pnml");
        Assert.Equal(Verdict.Holds, net.VerdictOf("`in stock` == 1 && p1 == 1 && p2 == 2 && enabled(ship) && !enabled(t1)"));
        Assert.Throws<InputException>(() => net.VerdictOf("twin == 0"));
        Assert.Contains("the place p2 is named 'p1', which is the id of another place", Assert.Single(net.Warnings).Message);
        Assert.Equal(["in stock", "p1 (p2)", "twin (p3)", "twin (p4)"], net.Model.Variables.Select(place => net.Model.Captions[place.Name]));
    }
}
