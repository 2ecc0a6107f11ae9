using ExplicitCheck.Tests.Agreement;

namespace ExplicitCheck.Tests.Symbolic;

/// <summary>Writes a seeded board game whose moves all share one wide guard. Most only add pieces, and so have layers.</summary>
internal static class RandomGame
{
    private const int Cells = 8;

    public static string Write(int seed)
    {
        var dice = new Dice(seed);
        int[][] lines = [.. dice.Shuffled(Enumerable.Range(0, Cells)).Chunk(3), .. dice.Several(0, 3, () => dice.Shuffled(Enumerable.Range(0, Cells))[..3])];
        string guard = dice.Pick("!won(1 - p)", "!(won(0) || won(1))"), rests = $"(c % {dice.Pick(2, 3)} == 0 || board[c - 1] != 2)";
        return $$"""
            var turn : 0..1{{(dice.Chance(0.8) ? " = 0" : "")}};
            var board[0..{{Cells - 1}}] : 0..2 = 2;
            def won(p) = {{string.Join(" || ", lines.Select(line => $"({string.Join(" && ", line.Select(cell => $"board[{cell}] == p"))})"))}};
            agent Player[p in 0..1] {
              observes turn, board[p], board[4];
              action put[c in 0..{{Cells - 1}}] when turn == p && board[c] == 2 && {{rests}} && {{guard}} { board[c] = p; turn = 1 - p; }
              {{dice.Pick("", "", "", $"action lift when board[1] == p && {guard} {{ board[1] = 2; }}",
                  "sync agree when board[0] == 2 && board[6] != 2 { if p == 0 { board[0] = 1; } }")}}
            }
            {{dice.Pick("", "", "", "fairness !won(1);", "fairness weak Player[*];")}}
            def forces(p) = mu(Z: won(p) || (turn == p && EX Z) || (turn != p && AX Z));
            spec first: forces(0);
            spec survives: nu(Z: !won(1) && (turn == 0 ? EX Z : AX Z));
            spec twoSteps: mu(Z: won(0) || EX AX Z || (deadlock && Z));
            spec negated: nu(Z: !(won(1) || !EX Z) && K(Player[0], EF won(0) || board[0] != 2));
            spec nested: nu(Y: mu(Z: (board[3] != 1 && EX Y) || EX Z));
            spec branching: AG (board[0] == 0 -> AF won(0) || EG !won(1));
            spec reaches: E (board[2] != 0 U won(0)) && A (won(0) R board[7] != 1);
            spec linear: G (board[0] == 1 -> F (won(0) || X won(1)));
            spec enforces: <<Player[0]>> F won(0);
            spec keeps: <<Player[1]>> G !won(0);
            spec together: <<Player[0], Player[1]>> (board[0] == 2 U won(1));
            """;
    }
}
