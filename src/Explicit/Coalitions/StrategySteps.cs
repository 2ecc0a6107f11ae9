namespace ExplicitCheck.Explicit;

/// <summary>The steps that a strategy leaves open, with their moves for events. Where it leaves none, the state repeats.</summary>
internal sealed class StrategySteps(Arena arena, Func<int, int, int> pickIn) : ISteps
{
    private readonly int[] picks = new int[arena.Members.Count];
    private int[] targets = [];
    private int[] moves = [];
    private int count;
    private int current = -1;

    public ReadOnlySpan<int> Targets(int state)
    {
        MoveTo(state);
        return targets.AsSpan(0, count);
    }

    public ReadOnlySpan<int> Events(int state)
    {
        MoveTo(state);
        return moves.AsSpan(0, count);
    }

    private void MoveTo(int state)
    {
        if (state == current)
        {
            return;
        }

        for (int member = 0; member < picks.Length; member++)
        {
            picks[member] = pickIn(state, member);
        }

        ReadOnlySpan<int> allTargets = arena.Targets(state), allMoves = arena.Moves(state);
        if (targets.Length <= allTargets.Length)
        {
            (targets, moves) = (new int[(2 * allTargets.Length) + 1], new int[(2 * allTargets.Length) + 1]);
        }

        (current, count, targets[0], moves[0]) = (state, 0, state, Lookups.NoEvent);
        for (int edge = 0; edge < allTargets.Length; edge++)
        {
            if (Allows(arena.Picks(allMoves[edge])))
            {
                (targets[count], moves[count++]) = (allTargets[edge], allMoves[edge]);
            }
        }

        count = Math.Max(count, 1);
    }

    private bool Allows(int[] asked)
    {
        for (int member = 0; member < picks.Length; member++)
        {
            if (asked[member] != Arena.NoPick && asked[member] != picks[member])
            {
                return false;
            }
        }

        return true;
    }
}
