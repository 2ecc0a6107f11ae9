using ExplicitCheck.Checking;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Cli;

namespace ExplicitCheck.Tests.Puzzles;

public class PlayTests
{
    /// <summary>Who takes the last match wins, so a multiple of three loses.</summary>
    private const string Matches = """
        const N = 7;
        var left : 0..N = N;
        var turn : 0..1 = 0;
        agent Player[p in 0..1] { action take[k in 1..2] when turn == p && left >= k { left = left - k; turn = 1 - p; } }
        def forces(p) = mu(Z: (turn == p && EX Z) || (turn != p && (deadlock || AX Z)));
        spec firstWins: forces(0);
        spec secondWins: forces(1);
        """;

    private static readonly string TicTacToe = Paths.Example("games/tic_tac_toe.iis");

    [Fact]
    public void The_best_moves_of_tic_tac_toe_are_those_of_minimax()
    {
        using SolvedGames solved = SolvedGames.Of(LoadedModel.Load(TicTacToe), new CheckOptions(), CancellationToken.None);
        Assert.Equal(["firstWins", "secondWins"], solved.Games.Select(game => game.Spec.Name));
        long[] start = [.. solved.Model.Variables.Select(variable => variable.Initial!.Value)];
        var referee = new Referee(solved, solved.Model.Agents[1], start);
        int[][] lines = [[0, 1, 2], [3, 4, 5], [6, 7, 8], [0, 3, 6], [1, 4, 7], [2, 5, 8], [0, 4, 8], [2, 4, 6]];
        Dictionary<string, int> known = [];
        Assert.Equal(0, Worth(start));
        Assert.Equal(5478, known.Count);

        // For the side to move: a win counts the more, the more cells it leaves free.
        int Worth(long[] state)
        {
            if (!known.TryGetValue(string.Concat(state), out int worth))
            {
                var moves = Interpreter.Successors(solved.Model, state).Select(move => (move.Step, Worth: -Worth(move.Target))).ToList();
                bool isLost = lines.Any(line => state[line[0]] != 0 && line.All(cell => state[cell] == state[line[0]]));
                known[string.Concat(state)] = worth = isLost
                    ? -1 - state.Take(9).Count(cell => cell == 0)
                    : moves.Select(move => move.Worth).DefaultIfEmpty().Max();
                Assert.Equal(moves.Count == 0, referee.IsOver([state]));
                if (moves.Count > 0 && known.Count % 8 == 0)
                {
                    Assert.Equal(moves.Where(move => move.Worth == worth).Select(move => move.Step), referee.BestMoves([state]));
                }
            }

            return worth;
        }
    }

    [Theory]
    [InlineData("1\nhint\ntake[1]\n", "", "You can force a win in 5 steps.|best: [1] take[1]\n|You can force a win in 3 steps.")]
    [InlineData("take 2\n1\n1\n", "--side Player[0]", "The computer plays take[2].|The computer can force a win in 2 steps.|The computer wins.")]
    [InlineData("2\nback\nquit\n2\n", "--side 1", "left = 3|> back\n\n  left = 7")]
    [InlineData("2\n", "--side 1 -D N=2", "You win.")]
    [InlineData("1\n", "--side 2 -D N=4 --spec secondWins", "You cannot force a win.|You did not win.")]
    public void A_play_reads_as_a_dialogue(string input, string options, string expected)
    {
        Outcome outcome = Play(Matches, input, options);
        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
        Assert.All(expected.Split('|'), part => Assert.Contains(part, outcome.Output, StringComparison.Ordinal));
    }

    [Fact]
    public void The_board_is_drawn_and_a_taken_cell_is_refused()
    {
        Outcome outcome = Excheck.Type("1 1\n2,2\n", "play", TicTacToe, "--side", "first");
        Assert.Contains("  board  1      2      3\n      1  cross  .      .\n      2  .      nought .\n", outcome.Output, StringComparison.Ordinal);
        Assert.Contains("With best play it is a draw.", outcome.Output, StringComparison.Ordinal);
        Assert.Equal(2, outcome.Code);
        Assert.Contains("no move that you can make", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("2")]
    public void The_computer_never_loses_a_drawn_game_with_cycles(string side)
    {
        Outcome outcome = Excheck.Type(string.Concat(Enumerable.Repeat("1\n", 30)), "play", Paths.Example("games/checkers.iis"), "--side", side, "--seed", "1");
        Assert.Equal(0, outcome.Code);
        Assert.Contains("With best play it is a draw.", outcome.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("You can force", outcome.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("You win", outcome.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("AX Z", "EX Z", "--side 1", "no game to play")]
    [InlineData("when turn == p && left", "when left", "--side 1", "must take turns")]
    [InlineData("spec firstWins: forces(0)", "spec odd: mu(Z: left == 0 || (left > 4 && EX Z) || (left <= 4 && AX Z))", "--side 2", "the turns of odd")]
    [InlineData("const", "const", "--side 3", "the sides are Player[0], Player[1]")]
    public void What_is_no_game_is_refused(string part, string replacement, string options, string cause)
    {
        Outcome outcome = Play(Matches.Replace(part, replacement, StringComparison.Ordinal), "1\n", options);
        Assert.Equal(2, outcome.Code);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
    }

    private static Outcome Play(string model, string input, string options)
    {
        using var scratch = new Cli.Scratch();
        File.WriteAllText(scratch["game.iis"], model);
        return Excheck.Type(input, ["play", scratch["game.iis"], .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
    }
}
