using ExplicitCheck.Models;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Language;

public class ExampleTests
{
    [Theory]
    [InlineData("write_once.iis", "", "readerKnowsAlone")]
    [InlineData("alternating_bit.iis", "", "receiverKnows")]
    [InlineData("needham_schroeder.iis", "", "bobKnowsPeer secrecy")]
    [InlineData("needham_schroeder.iis", "REPAIRED=true", "")]
    [InlineData("voting.iis", "", "secretForEver")]
    public void Examples_fail_the_specs_that_their_comments_name(string file, string constant, string failing)
    {
        LoadedModel model = Load(file, constant.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        foreach (Reduction reduction in Enum.GetValues<Reduction>().Where(kind => kind != Reduction.Goal))
        {
            IReadOnlyList<SpecResult> results = Checker.Check(model, new CheckOptions { Engine = Engine.Explicit, Reduction = reduction });
            Assert.DoesNotContain(results, result => result.Run.Verdict == Verdict.Unknown);
            Assert.Equal(failing, string.Join(' ', results.Where(result => result.Run.Verdict == Verdict.Fails).Select(result => result.Name)));
        }
    }

    [Fact]
    public void The_counterexample_to_Needham_Schroeder_is_the_attack_of_Lowe()
    {
        Trace run = Checker.Check(Load("needham_schroeder.iis").WithSpecs(["secrecy"]))[0].Run.Evidence!.Run!;
        Assert.Equal(
            "send1[intruder] get1[na,alice] send2[alice,na] get2[nb,bob] send3[intruder,nb] get3", string.Join(' ', run.Steps.Select(step => step.Action)));
    }

    [Fact]
    public void The_ring_with_channels_has_the_states_of_the_ring_with_arrays() => Assert.Equal(90_814, Checker.Explore(Load("leader_ring.iis", "N=8")).States);

    [Fact]
    public void The_alternating_bit_protocol_needs_strong_fairness()
    {
        Model model = Iis.Read(File.ReadAllText(Paths.Example("alternating_bit.iis")).Replace("fairness strong", "fairness weak", StringComparison.Ordinal));
        Assert.False(new ReferenceChecker(model).Holds(model.Specs.Single(spec => spec.Name == "progress").Formula));
    }

    [Theory]
    [InlineData("leader_ring.iis")]
    [InlineData("needham_schroeder.iis")]
    [InlineData("voting.iis")]
    public void Examples_stop_only_where_they_say(string file)
    {
        Model model = Iis.Example(file);
        List<long[]> deadlocks = Iis.Reachable(model).FindAll(state => Interpreter.IsDeadlock(model, state));
        Assert.NotEmpty(deadlocks);
        Assert.All(deadlocks, state => Assert.True(Interpreter.Holds(model.Final!, state)));
    }

    private static LoadedModel Load(string file, params string[] constants) => new(Iis.File(File.ReadAllText(Paths.Example(file)), constants));
}
