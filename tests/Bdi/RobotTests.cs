namespace ExplicitCheck.Tests.Bdi;

public class RobotTests
{
    /// <summary>The verdicts come from a separate program that builds the paper's product.</summary>
    [Theory]
    [InlineData("AG (BEL beer -> EF brought)", true, true)]
    [InlineData("AG (BEL beer -> EG brought)", true, false)]
    [InlineData("EF BEL beer", false, true)]
    [InlineData("AG (!BEL !beer -> EF brought)", true, true)]
    [InlineData("AG (!BEL !beer -> EG brought)", false, false)]
    [InlineData("BEL person", false, false)]
    [InlineData("EX BEL person", true, true)]
    [InlineData("EF BEL !beer", true, false)]
    [InlineData("AG (BEL !beer -> AG BEL !beer)", true, true)]
    [InlineData("AG (BEL person -> AG BEL person)", false, false)]
    [InlineData("DES happy", true, true)]
    [InlineData("AG DES EF happy", false, false)]
    [InlineData("EF DES false", true, true)]
    public void The_robot_has_its_recorded_verdicts(string formula, bool asDescribed, bool repaired)
    {
        Engines.AssertVerdict(Robot(isRepaired: false), formula, asDescribed);
        Engines.AssertVerdict(Robot(isRepaired: true), formula, repaired);
    }

    [Theory]
    [InlineData(Engine.Explicit)]
    [InlineData(Engine.Bdd)]
    public void Evidence_names_the_world_and_the_time_point(Engine engine)
    {
        // Two rings lead to the same state as one, which is the run that a search finds.
        LoadedModel model = Robot(isRepaired: false).WithSpecs([], ["AX (BEL person -> AX (EX brought || BEL beer || !EX EX brought || !BEL person))"]);
        Evidence[] nodes = [.. Flatten(Checker.Check(model, new CheckOptions { Engine = engine })[0].Run.Evidence!)];
        Assert.NotNull(nodes[0].Run);
        Assert.DoesNotContain(nodes, node => node.Formula.Contains("world", StringComparison.Ordinal));
        Evidence belief = Assert.Single(nodes, node => node.Formula == "BEL beer");
        string time = string.Join(", ", Assert.Single(belief.LookAlikes).Run.Steps.Select(step => step.Action));
        Assert.Matches("^ring, [a-zA-Z]+$", time);
        Assert.Equal(
            $"In the world beerOnly after {time}: BEL beer is false: belief sees the world personOnly, in which its operand is false.", belief.Summary);
        Assert.All(belief.Children, child => Assert.StartsWith($"In the world personOnly after {time}: ", child.Summary, StringComparison.Ordinal));
    }

    private static IEnumerable<Evidence> Flatten(Evidence node) => node.Children.SelectMany(Flatten).Prepend(node);

    private static LoadedModel Robot(bool isRepaired) =>
        LoadedModel.Load(
            Paths.Example("bdi/robot.iis"), new LoadOptions { Constants = new Dictionary<string, string> { ["REPAIRED"] = isRepaired ? "true" : "false" } });
}
