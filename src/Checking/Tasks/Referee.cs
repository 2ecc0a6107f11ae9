namespace ExplicitCheck.Checking;

/// <summary>What best play on both sides makes of a position, for one of them.</summary>
/// <param name="Sign">1 if that side can force a win, -1 if the other can, and else 0.</param>
/// <param name="Steps">How long the win takes against the best defence.</param>
internal readonly record struct Outlook(int Sign, int Steps)
{
    /// <summary>Greater is better: a quick win, a slow one, no defeat, a late defeat, an early one.</summary>
    public long Worth => Sign * ((long)int.MaxValue - Steps);
}

/// <summary>Judges the positions of one agent's play against all the others. Each game belongs to the side that attacks in it.</summary>
internal sealed class Referee
{
    private readonly SolvedGames solved;
    private readonly List<(Spec Spec, GameSolution Solution, bool IsPlayers)> games = [];

    public Referee(SolvedGames solved, Agent player, long[] start)
    {
        (this.solved, Player) = (solved, player);
        foreach ((Spec spec, GameSolution solution) in solved.Games)
        {
            if (solution.Game.PositionOf(Model, start) is (Position.Attacked or Position.Defended) and var position)
            {
                games.Add((spec, solution, position == Position.Attacked == IsPlayersTurn(start)));
            }
        }

        if (games.Count == 0)
        {
            throw Refusal(Model.Position, "every game is decided before its first move");
        }
    }

    public Agent Player { get; }

    public Model Model => solved.Model;

    /// <summary>Whether the model says what a win is for that side. If not, all it can do is hold out.</summary>
    public bool HasGoal(bool isPlayer) => games.Exists(game => game.IsPlayers == isPlayer);

    /// <exception cref="InputException">Both sides can move.</exception>
    public bool IsPlayersTurn(long[] state)
    {
        ILookup<bool, Event> moves = Model.Events.Where(@event => Interpreter.IsEnabled(@event, state)).ToLookup(@event => @event.Agents.Contains(Player));
        return moves.Count < 2
            ? moves.Contains(true)
            : throw Refusal(moves[true].First().Clauses[0].Position,
                $"the sides must take turns, but here {Player} can take {moves[true].First()} and its opponent {moves[false].First()}");
    }

    /// <summary>Whether a side has won, or neither still can, in the last state of a play.</summary>
    /// <exception cref="InputException">A game gives the move to the side that does not have it.</exception>
    public bool IsOver(IReadOnlyList<long[]> play)
    {
        var open = Open(play).Select(game => (game.Spec, game.IsPlayers, Position: game.Solution.Game.PositionOf(Model, play[^1]))).ToList();
        if (open.Count == 0 || open.Exists(game => game.Position == Position.Won))
        {
            return true;
        }

        bool isPlayersTurn = IsPlayersTurn(play[^1]);
        return open.Find(game => game.Position == Position.Attacked != (game.IsPlayers == isPlayersTurn)).Spec is Spec stray
            ? throw Refusal(stray.Position, $"the turns of {stray.Name} are not those of {Player} and its opponent; choose the games with --spec")
            : false;
    }

    /// <summary>The last state of a play, as the player sees it.</summary>
    public Outlook Judge(IReadOnlyList<long[]> play) => Judge(Open(play), play[^1]);

    /// <summary>The moves that are best for the side whose turn it is.</summary>
    public List<Step> BestMoves(IReadOnlyList<long[]> play)
    {
        var open = Open(play);
        int side = IsPlayersTurn(play[^1]) ? 1 : -1;
        return [.. Interpreter.Successors(Model, play[^1]).GroupBy(move => side * Judge(open, move.Target).Worth, move => move.Step)
            .MaxBy(moves => moves.Key)!];
    }

    private static InputException Refusal(SourcePosition position, string cause) => new(position.Error(cause));

    /// <summary>A game that its attacker has lost stays lost, whatever a later state looks like.</summary>
    private List<(Spec Spec, GameSolution Solution, bool IsPlayers)> Open(IReadOnlyList<long[]> play) =>
        games.FindAll(game => play.All(state => game.Solution.Game.PositionOf(Model, state) != Position.Lost));

    /// <summary>Where both sides can force their goals, the nearer one ends the play.</summary>
    private Outlook Judge(List<(Spec Spec, GameSolution Solution, bool IsPlayers)> open, long[] state)
    {
        solved.Budget.RestartClock();
        int Soonest(bool isPlayers) =>
            open.Where(game => game.IsPlayers == isPlayers).Min(game => game.Solution.Distance(game.Solution.Compiled.Stored(state))) ?? int.MaxValue;
        (int own, int other) = (Soonest(isPlayers: true), Soonest(isPlayers: false));
        return own == other ? default : new Outlook(own < other ? 1 : -1, Math.Min(own, other));
    }
}
