namespace ExplicitCheck.Explicit;

/// <summary>
/// Plays one side's strategy against every reply, and takes nothing on trust: the attacker must come nearer to the win with each
/// step until it is there, and the defender must never let it get there.
/// </summary>
internal sealed class StrategyReplay(GameSolution solution, bool isAttackers, Budget budget)
{
    public const int ListedMoves = 100;

    private readonly Successors successors = new(solution.Compiled, recordsEvents: true, budget);
    private readonly List<ulong[]> line = [];
    private readonly Dictionary<ValueList<ulong>, int> places = [];
    private int? loopStart;
    private bool isLineOver;

    /// <summary>The states that the strategy lets the play reach.</summary>
    public long Positions { get; private set; }

    /// <summary>The strategy's first decisions, nearest to the start first.</summary>
    public List<(long[] State, Event Move)> Moves { get; } = [];

    /// <summary>One play, in which the attacker hurries and the defender holds out as long as it can.</summary>
    public Run Line => solution.Compiled.RunThrough(solution.Compiled.Unpack(line, budget), loopStart, budget);

    /// <param name="starts">The line begins at the first.</param>
    public void Run(IReadOnlyList<ulong[]> starts)
    {
        using var visited = new StateStore(solution.Compiled.Layout, hasNumbers: false, budget);
        var cursor = new TreeCursor(visited.Tree);
        List<ulong> keys = [.. starts.Select(start => cursor.KeyOf(start))];
        Extend(starts[0]);
        long levelEnd = 0;
        for (long number = 0; ; number++)
        {
            if (number == levelEnd || keys.Count >= StateStore.BatchSize)
            {
                budget.Poll();
                visited.Add([.. keys], default);
                keys.Clear();
            }

            if (number == levelEnd)
            {
                // The line keeps pace with the levels, so that a layered solution is asked about one layer at a time.
                visited.ReleaseBefore(number);
                ExtendLine();
                if ((levelEnd = visited.Count) == number)
                {
                    break;
                }
            }

            Play(cursor.MoveTo(visited.KeyAt(number)), cursor, keys);
        }

        Positions = visited.Count;
        while (!isLineOver)
        {
            budget.Poll();
            ExtendLine();
        }
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InternalErrorException($"A strategy does not replay: {otherwise}.");
        }
    }

    private void Play(ReadOnlySpan<ulong> state, TreeCursor cursor, List<ulong> keys)
    {
        Position position = Expand(state);
        if (position is Position.Won or Position.Lost)
        {
            Require(isAttackers == (position == Position.Won), "a play ends on the wrong side");
            return;
        }

        int first = 0, end = successors.Count;
        if (isAttackers == (position == Position.Attacked))
        {
            first = Best(position);
            end = first + 1;
            if (Moves.Count < ListedMoves && successors.Count > 1)
            {
                Moves.Add((solution.Compiled.Layout.Unpack(state), solution.Compiled.Model.Events[successors.EventAt(first)]));
            }
        }

        int? own = isAttackers ? solution.Distance(state) : null;
        for (int i = first; i < end; i++)
        {
            Require(!isAttackers || solution.Distance(successors[i]) < own, "a move brings the win no nearer");
            keys.Add(cursor.KeyOf(successors[i]));
        }
    }

    private void ExtendLine()
    {
        if (!isLineOver && Expand(line[^1]) is (Position.Attacked or Position.Defended) and Position position)
        {
            Extend(successors[Best(position)].ToArray());
        }
        else
        {
            isLineOver = true;
        }
    }

    private void Extend(ulong[] state)
    {
        if (!places.TryAdd([.. state], line.Count))
        {
            (loopStart, isLineOver) = (places[[.. state]], true);
        }

        line.Add(state);
    }

    private Position Expand(ReadOnlySpan<ulong> state)
    {
        successors.Generate(state);
        return solution.PositionOf(state, successors.Count == 0);
    }

    private int Best(Position position)
    {
        (int best, int bestDistance) = (0, solution.Distance(successors[0]) ?? int.MaxValue);
        for (int i = 1; i < successors.Count && (position == Position.Attacked || bestDistance != int.MaxValue); i++)
        {
            int distance = solution.Distance(successors[i]) ?? int.MaxValue;
            if (position == Position.Attacked ? distance < bestDistance : distance > bestDistance)
            {
                (best, bestDistance) = (i, distance);
            }
        }

        return best;
    }
}
