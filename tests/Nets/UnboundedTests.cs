using ExplicitCheck.Tests.Cli;
using static ExplicitCheck.Tests.Nets.NetCases;

namespace ExplicitCheck.Tests.Nets;

public class UnboundedTests
{
    private static readonly string Mill = Pnml("idle=1 busy heap", "start: idle > busy", "finish: busy > idle heap", "wait: idle > idle");

    [Theory]
    [InlineData("G heap == 0", Verdict.Fails)]
    [InlineData("G heap < 5000", Verdict.Fails)]
    [InlineData("EF heap == 700", Verdict.Holds)]
    [InlineData("G (heap == 300 -> X heap == 300)", Verdict.Fails)]
    [InlineData("E (heap < 40 U heap == 40)", Verdict.Holds)]
    [InlineData("G F busy == 1", Verdict.Fails)]
    [InlineData("AG EF idle == 1", Verdict.Unknown)]
    public void A_finite_run_settles_a_spec_on_an_unbounded_net(string formula, Verdict verdict) =>
        Assert.All([.. Ways.Where(way => way.Engine == Engine.Explicit), new CheckOptions()], way =>
        {
            RunResult run = Checker.Check(LoadedModel.Parse(Mill, "net.pnml").WithSpecs([], [formula]), way)[0].Run;
            Assert.Equal((verdict, verdict != Verdict.Unknown), (run.Verdict, run.Evidence is not null));
        });

    [Fact]
    public void What_is_settled_stands_beside_what_cannot_be()
    {
        Outcome outcome = Excheck.RunOn(Mill, "check", "--format", "pnml", "--formula", "AG EF idle == 1", "--formula", "G heap < 9", "--json");
        Assert.Equal(["unknown", "fails"], outcome.Specs.Select(spec => spec.Text("verdict")));
        Assert.StartsWith("the net is unbounded", outcome.Specs[0].Text("reason"));
    }

    [Fact]
    public void A_plan_is_found_on_an_unbounded_net() =>
        Assert.Equal(40, Excheck.RunOn(Mill, "solve", "--format", "pnml", "--goal", "heap == 20", "--json").Json.GetProperty("steps").GetInt32());

    /// <summary>The marking grows along the run to the overflow, and yet the steps cannot be repeated for ever.</summary>
    [Fact]
    public void A_place_that_inhibits_its_own_growth_is_not_called_unbounded()
    {
        string net = Document("""
            <place id='heap'/><place id='twin'/><transition id='add'/><arc source='add' target='heap'/><arc source='add' target='twin'/>
            <arc source='heap' target='add' type='inhibitor'><inscription><text>50</text></inscription></arc>
            """);
        Assert.All(Ways, way => Assert.Equal(51, Checker.Explore(LoadedModel.Parse(net, "net.pnml"), way).States));
    }
}
