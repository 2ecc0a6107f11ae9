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
        Model model = Iis.Example(file, constant.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var reference = new ReferenceChecker(model);
        Assert.Equal(failing, string.Join(' ', model.Specs.Where(spec => spec.Formula is not Coalition && !reference.Holds(spec.Formula)).Select(spec => spec.Name)));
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
}
