using System.Text.RegularExpressions;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Cli;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Language;

public class ExampleTests
{
    [Fact]
    public void Every_example_has_expectations_and_meets_them()
    {
        Outcome outcome = Excheck.Run("test", Paths.Example(""));

        Assert.True(outcome is { Code: 0, Error: "" }, Regex.Replace(outcome.Output, "(?m)^ok .*\n", "") + outcome.Error);
        Assert.All(Directory.GetFiles(Paths.Example(""), "*.iis"), file => Assert.Contains($"{file}:", outcome.Output));
    }

    [Theory]
    [InlineData("write_once.iis")]
    [InlineData("alternating_bit.iis")]
    [InlineData("needham_schroeder.iis")]
    [InlineData("needham_schroeder.iis", "REPAIRED=true")]
    [InlineData("voting.iis")]
    public void Every_reduction_agrees_on_the_protocols(string file, params string[] constants) => Assert.All(
        Checker.Compare(Load(file, constants), new CheckOptions { Engine = Engine.Explicit }),
        spec => Assert.NotEqual(Verdict.Unknown, Assert.Single(spec.Runs.Select(run => run.Verdict).Distinct())));

    [Fact]
    public void The_counterexample_to_Needham_Schroeder_is_the_attack_of_Lowe()
    {
        Trace run = Checker.Check(Load("needham_schroeder.iis").WithSpecs(["secrecy"]))[0].Run.Evidence!.Run!;
        Assert.Equal(
            "send1[intruder] get1[na,alice] send2[alice,na] get2[nb,bob] send3[intruder,nb] get3", string.Join(' ', run.Steps.Select(step => step.Action)));
    }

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
