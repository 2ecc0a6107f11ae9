using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests.Games;

/// <summary>The sizes and verdicts of the example games stand in their files. They were computed elsewhere, by plain enumeration.</summary>
public class BoardGameTests
{
    private static readonly CheckOptions Explicit = new() { Engine = Engine.Explicit };

    [Fact]
    public void Symmetry_and_diagrams_give_the_twenty_properties_the_same_verdicts()
    {
        LoadedModel model = Load("tic_tac_toe", "N=3");
        CheckOptions[] ways = [Explicit with { Symmetry = true }, new() { Engine = Engine.Bdd }];
        string verdicts = Letters(Checker.Check(model, Explicit));

        Assert.DoesNotContain('?', verdicts);
        Assert.All(ways, options => Assert.Equal(verdicts, Letters(Checker.Check(model, options))));
    }

    [Fact]
    public void A_win_comes_with_its_length_and_a_loss_with_its_refutation()
    {
        RunResult[] runs = [.. Checker.Check(Load("checkers", "N=3"), Explicit).Select(result => result.Run)];

        Assert.Equal((Verdict.Fails, null), (runs[0].Verdict, runs[0].Game!.Length));
        Assert.Equal((Verdict.Holds, 4, 4), (runs[1].Verdict, runs[1].Game!.Length, runs[1].Game!.Line.Steps.Count));
    }

    [Theory]
    [InlineData("action again when b { b = true; }")]
    [InlineData("action stay when a && !b { a = true; }")]
    public void A_step_to_a_state_just_stored_breaks_the_layers(string action)
    {
        string model = $"agent P {{ var a : bool = false; var b : bool = false; action first when !a {{ a = true; }} action second when a && !b {{ b = true; }} {action} }}";

        Assert.Equal(
            "TF", Letters(Checker.Check(LoadedModel.Parse(model).WithSpecs([], ["mu(Z: P.b || EX Z)", "mu(Z: (P.b && deadlock && !P.a) || AX Z)"]), Explicit)));
    }

    [Fact]
    public void The_command_shows_the_strategy() =>
        Assert.Contains(
            "in at most 3 steps", Excheck.Run("check", Paths.Example("games/tic_tac_toe.iis"), "-D", "N=2", "--spec", "firstWins", "--symmetry").Output);

    private static LoadedModel Load(string game, string constants) => LoadedModel.Load(
        Paths.Example($"games/{game}.iis"),
        new LoadOptions { Constants = constants.Split(' ').Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]) });

    private static string Letters(IEnumerable<SpecResult> results) =>
        string.Concat(results.Select(result => result.Run.Verdict switch { Verdict.Holds => 'T', Verdict.Fails => 'F', _ => '?' }));
}
