namespace ExplicitCheck.Cli;

/// <summary>One play of a person against the computer, a line at a time.</summary>
internal sealed class Match(Referee referee, long[] start, Screen screen, Random random)
{
    private static readonly (string Usage, string Meaning)[] Commands =
    [
        ("NUMBER or ACTION", "make that move; its indices alone will do, such as 2 3"),
        ("hint", "list the best moves"),
        ("back", "take back your last move"),
        ("quit", "leave"),
    ];

    private readonly Walk walk = new(referee.Model, start);
    private readonly TraceText traces = new(screen, showsAll: false);
    private readonly Stack<int> ownMoves = [];

    public bool IsOver { get; private set; }

    private IReadOnlyList<long[]> States => walk.Run.States;

    public void Begin()
    {
        screen.WriteLine(new Line($"You play {referee.Player}. Type 'help' for the commands.", Palette.Faint));
        Reply();
    }

    /// <exception cref="UsageException">The line makes no sense here.</exception>
    public void Obey(string line)
    {
        switch (line.Trim())
        {
            case "quit" or "exit":
                IsOver = true;
                break;
            case "help" or "?":
                Array.ForEach(Commands, entry => screen.WriteLine(new Line($"  {entry.Usage,-18}", Palette.Strong).Add(entry.Meaning)));
                break;
            case "hint":
                WriteMoves("best", referee.BestMoves(States).Contains);
                break;
            case "back":
                walk.Back(ownMoves.TryPop(out int length) ? walk.Length - length : throw new UsageException("you have made no move yet"));
                Reply();
                break;
            case "":
                Reply();
                break;
            case string text:
                Step move = Pick(text);
                ownMoves.Push(walk.Length);
                walk.Take(move);
                Reply();
                break;
        }
    }

    private static string Squeezed(string text) => string.Join(',', text.Split([' ', ',', '[', ']'], StringSplitOptions.RemoveEmptyEntries));

    private Step Pick(string text)
    {
        List<Step> moves = walk.Enabled();
        if (int.TryParse(text, out int number))
        {
            return moves.ElementAtOrDefault(number - 1)
                ?? throw new UsageException($"there is no move {number}; the moves are numbered from 1 to {moves.Count}");
        }

        List<Step> named =
            moves.FindAll(move => Squeezed(move.Event.Label) is var label && (label == Squeezed(text) || label.Split(',', 2).Contains(Squeezed(text))));
        return named.Count == 1 ? named[0] : throw new UsageException(named.Count > 1
            ? $"'{text}' names {named.Count} moves here; give a number"
            : $"'{text}' is no command, and no move that you can make{NearNames.Hint(text, Commands.Skip(1).Select(entry => entry.Usage))}");
    }

    /// <summary>Moves for the computer until it is the person's turn, and shows where that leaves the play.</summary>
    private void Reply()
    {
        long[] before = walk.State;
        HashSet<ValueList<long>> seen = [];
        while (!(IsOver = referee.IsOver(States)) && !referee.IsPlayersTurn(walk.State))
        {
            if (!seen.Add([.. walk.State]))
            {
                screen.WriteLine("The computer can repeat these moves for ever.");
                IsOver = true;
                break;
            }

            List<Step> best = referee.BestMoves(States);
            Step move = best[random.Next(best.Count)];
            walk.Take(move);
            screen.WriteLine(new Line("The computer plays ").Add(move.Label, Palette.Strong).Add("."));
        }

        screen.WriteLine();
        traces.WriteState(new Line("  "), Traces.State(referee.Model, walk.State), Traces.Changes(referee.Model, before, walk.State));
        screen.WriteLine();
        screen.WriteLine(Describe(referee.Judge(States)));
        if (!IsOver)
        {
            WriteMoves("moves", _ => true);
        }
    }

    private Line Describe(Outlook outlook)
    {
        string steps = Figures.Counted(outlook.Steps, "step");
        string? contender = !referee.HasGoal(isPlayer: true) ? "The computer" : !referee.HasGoal(isPlayer: false) ? "You" : null;
        return outlook.Sign switch
        {
            > 0 => new Line(IsOver ? "You win." : $"You can force a win in {steps}.", Palette.Good),
            < 0 => new Line(IsOver ? "The computer wins." : $"The computer can force a win in {steps}.", Palette.Bad),
            _ when contender is not null => new Line(IsOver ? $"{contender} did not win." : $"{contender} cannot force a win.", Palette.Doubtful),
            _ => new Line(IsOver ? "It is a draw." : "With best play it is a draw.", Palette.Doubtful),
        };
    }

    private void WriteMoves(string label, Func<Step, bool> isListed)
    {
        var line = new Line();
        foreach ((int index, Step move) in walk.Enabled().Index().Where(entry => isListed(entry.Item)))
        {
            line.Add($"[{index + 1}] {move.Label}  ");
        }

        screen.WriteWrapped(new Line($"{label}: ", Palette.Faint), line);
    }
}
