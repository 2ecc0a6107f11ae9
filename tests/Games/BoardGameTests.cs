using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests.Games;

/// <summary>The example games against values that were computed elsewhere, by plain enumeration.</summary>
public class BoardGameTests
{
    private static readonly CheckOptions Explicit = new() { Engine = Engine.Explicit };

    [Theory]
    [InlineData("tic_tac_toe", "N=2", 29, 40, "TF")]
    [InlineData("tic_tac_toe", "N=3", 5478, 16_167, "FF")]
    [InlineData("connect_four", "COLS=4 ROWS=4", 161_029, 304_574, "FF")]
    [InlineData("checkers", "N=3", 10, 10, "FT")]
    [InlineData("checkers", "N=4", 2409, 4373, "FF")]
    public void Both_engines_find_the_size_and_the_value(string game, string constants, int states, int moves, string wins)
    {
        LoadedModel model = Load(game, constants).WithSpecs(["firstWins", "secondWins"]);
        foreach (Engine engine in (Engine[])[Engine.Explicit, Engine.Bdd])
        {
            Exploration space = Checker.Explore(model, new CheckOptions { Engine = engine });

            Assert.Equal((states, moves), (space.States, space.Transitions));
            Assert.Equal(wins, Letters(Checker.Check(model, new CheckOptions { Engine = engine })));
        }
    }

    [Theory]
    [InlineData("tic_tac_toe", "N=3", "TFFFTFFFTT" + "TFFTFTTFFT")]
    [InlineData("connect_four", "COLS=4 ROWS=4", "TFFFTFFFFF" + "TFFTFTTFFT")]
    public void The_twenty_properties_have_their_verdicts(string game, string constants, string verdicts)
    {
        LoadedModel model = Load(game, constants);
        CheckOptions[] ways = game == "tic_tac_toe" ? [Explicit, Explicit with { Symmetry = true }, new() { Engine = Engine.Bdd }] : [Explicit];

        Assert.All(ways, options => Assert.Equal("FF" + verdicts, Letters(Checker.Check(model, options))));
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
    public void Tic_tac_toe_has_765_positions_up_to_symmetry() =>
        Assert.Equal(765, Checker.Explore(Load("tic_tac_toe", "N=3"), new CheckOptions { Symmetry = true }).States);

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
