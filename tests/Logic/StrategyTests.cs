using System.Text.Json;
using ExplicitCheck.Tests.Cli;
using ExplicitCheck.Tests.Stv;

namespace ExplicitCheck.Tests.Logic;

public class StrategyTests
{
    private const string Guess = """
        var secret : bool;
        var won : bool = false;
        agent Guesser { var done : bool = false; OBSERVES
          action heads when !done { done = true; won = secret; }
          action tails when !done { done = true; won = !secret; } }
        spec wins: <<Guesser>> F won;
        """;

    private const string Cards = """
        Agent Environment Vars: card : {red, black}; end Vars Actions = {none}; Protocol: Other : {none}; end Protocol Evolution: card = red if card =
            red; end Evolution end Agent
        Agent Player Vars: call : {open, red, black}; end Vars Actions = {sayRed, sayBlack, wait};
          Protocol: call = open : {sayRed, sayBlack}; Other : {wait}; end Protocol
          Evolution: call = red if Action = sayRed; call = black if Action = sayBlack; end Evolution
        end Agent
        Evaluation
          right if (Player.call = red and Environment.card = red) or (Player.call = black and Environment.card = black);
          saidBlack if Player.call = black;
        end Evaluation
        InitStates Player.call = open; end InitStates
        Groups player = {Player}; dealer = {Environment}; end Groups
        Formulae <player>F right; <player>F saidBlack; AF saidBlack; EF saidBlack and EX !saidBlack; end Formulae
        """;

    [Theory]
    [InlineData("", Strategies.Auto, Verdict.Holds)]
    [InlineData("", Strategies.ImperfectInformation, Verdict.Fails)]
    [InlineData("observes secret;", Strategies.ImperfectInformation, Verdict.Holds)]
    public void One_strategy_must_serve_all_initial_states(string observes, Strategies strategies, Verdict expected) =>
        Assert.Equal(expected, Check(Guess.Replace("OBSERVES", observes, StringComparison.Ordinal), strategies).Verdict);

    [Theory]
    [InlineData("F won", Strategies.PerfectInformation, Verdict.Holds)]
    [InlineData("F won", Strategies.ImperfectInformation, Verdict.Fails)]
    [InlineData("G !won", Strategies.ImperfectInformation, Verdict.Fails)]
    [InlineData("G (secret -> !won)", Strategies.ImperfectInformation, Verdict.Holds)]
    public void A_pick_cannot_depend_on_a_guard_that_reads_what_is_hidden(string goal, Strategies strategies, Verdict expected) => Assert.Equal(expected, Check(
        $$"""
        var secret : bool; var won : bool = false;
        agent P { action heads when secret { won = true; } action tails when !secret { won = true; } }
        spec s: <<P>> {{goal}};
        """,
        strategies).Verdict);

    [Theory]
    [InlineData("<<P, Q>> G !P.moved", Verdict.Holds)]
    [InlineData("<<P, Q>> F P.moved", Verdict.Holds)]
    [InlineData("<<P>> G !P.moved", Verdict.Fails)]
    public void Picks_that_block_each_other_make_the_state_repeat(string formula, Verdict expected)
    {
        string text = $$"""
            agent P { var moved : bool = false; sync left { moved = true; } sync right { moved = true; } }
            agent Q { sync left; sync right; }
            spec s: {{formula}};
            """;
        Assert.Equal([expected, expected], [Check(text, Strategies.PerfectInformation).Verdict, Check(text, Strategies.ImperfectInformation).Verdict]);
    }

    [Fact]
    public void On_a_game_in_turns_a_coalition_equals_the_fixpoint()
    {
        LoadedModel game = LoadedModel.Load(Paths.Example("tic_tac_toe.iis"))
            .WithSpecs([], ["AG ((<<Cross>> F won(cross)) <-> forcesWin(cross))", "<<Nought>> G !won(cross)", "<<Cross>> F won(cross)"]);
        Assert.Equal([Verdict.Holds, Verdict.Holds, Verdict.Fails], Checker.Check(game, new CheckOptions { Engine = Engine.Explicit })
            .Select(result => result.Run.Verdict));
    }

    [Fact]
    public void The_coercer_punishes_exactly_only_with_perfect_information()
    {
        Outcome Run(params string[] options) => Excheck.Run(["check", Paths.Example("voting.iis"), "--spec", "punishesExactly", .. options]);
        Assert.Equal([0, 0, 1, 3, 2], new[] { Run(), Run("--strategies", "IR"), Run("--strategies", "ir"), Run("--strategies", "ir", "--engine", "bdd"),
            Run("--strategies", "iR") }.Select(run => run.Code));
        Assert.Contains("perfect information", Run("--engine", "explicit").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void The_table_is_in_the_text_and_in_the_json()
    {
        string text = Guess.Replace("OBSERVES", "observes secret;", StringComparison.Ordinal);
        Assert.Matches(@"Guesser picks +secret\s+tails +false\s+heads +true", Excheck.RunOn(text, "check", "--strategies", "ir").Output);
        JsonElement table = Excheck.RunOn(text, "check", "--strategies", "ir", "--json").Specs[0].GetProperty("evidence").GetProperty("strategy");
        Assert.Equal(["Guesser false tails", "Guesser true heads"], table.EnumerateArray()
            .Select(row => $"{row.Text("agent")} {row.GetProperty("sees").Text("secret")} {row.Text("action")}"));
    }

    [Theory]
    [InlineData("-atlk 1", "TRUE TRUE FALSE TRUE")]
    [InlineData("-atlk 2", "FALSE TRUE FALSE TRUE")]
    [InlineData("-uniform", "FALSE TRUE TRUE FALSE")]
    [InlineData("-ufgroup player", "TRUE TRUE FALSE TRUE")]
    [InlineData("-uniform -ufgroup player", "FALSE TRUE TRUE FALSE")]
    [InlineData("-uniform -ufgroup dealer", "TRUE TRUE FALSE TRUE")]
    [InlineData("-uniform -ufgroup nobody", "")]
    public void Mcmas_has_both_kinds_of_uniformity(string flags, string verdicts) =>
        Assert.Equal(verdicts, Excheck.RunOn(Cards, "mcmas", ["-q", .. flags.Split(' ')]).Output.Split("execution")[0].Replace('\n', ' ').Trim());

    /// <summary>The keeper sees only which pigeon is asked about, so it wins if the pigeons fit in six holes.</summary>
    [Theory]
    [InlineData(6, Verdict.Holds)]
    [InlineData(7, Verdict.Fails)]
    public void Learning_settles_a_game_with_too_many_strategies_to_try(int pigeons, Verdict expected) => Assert.Equal(expected, Check(
        $$"""
        const N = {{pigeons}};
        var asked : 0..N = 0; var first : 0..N = 0; var hole : 0..6 = 0; var clash : bool = false; var over : bool = false;
        agent Judge { action ask[i in 1..N] when !over && asked == 0 && i > first { asked = i; } }
        agent Keeper { observes asked;
          action house[h in 1..6] when asked != 0 { if first == 0 { first = asked; hole = h; } else { clash = hole == h; over = true; } asked = 0; } }
        spec s: <<Keeper>> G !clash;
        """,
        Strategies.ImperfectInformation).Verdict);

    [SkippableFact]
    public void The_small_files_of_STV_have_their_verdicts_and_strategies()
    {
        foreach (JsonElement entry in StvCorpus.Counts.Where(entry =>
            entry.Text("states").Length < 5 && entry.GetProperty("verdict").ValueKind != JsonValueKind.Null))
        {
            // STV lets a coalition outrun the others; where a simple bound shows that, the textbook has the other answer.
            bool holds = entry.GetProperty("verdict").GetBoolean() != (entry.Text("verdict_check") == "nonstandard");
            RunResult run = Checker.Check(StvCorpus.Load(entry), new CheckOptions { Engine = Engine.Explicit })[0].Run;
            Assert.True(run.Verdict == (holds ? Verdict.Holds : Verdict.Fails), StvCorpus.FileOf(entry));
            Assert.True(!holds || entry.Text("kind") != "ATL-ir" || run.Evidence?.Strategy is not null, StvCorpus.FileOf(entry));
        }
    }

    private static RunResult Check(string text, Strategies strategies) =>
        Checker.Check(LoadedModel.Parse(text, options: new LoadOptions { Strategies = strategies }), new CheckOptions { Engine = Engine.Explicit })[0].Run;
}
