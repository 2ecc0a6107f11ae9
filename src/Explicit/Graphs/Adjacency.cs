namespace ExplicitCheck.Explicit;

/// <summary>A list of states for each number, all in one array.</summary>
internal sealed class Adjacency
{
    private readonly int[] starts;
    private readonly int[] states;

    /// <summary>Lists each state under each of its keys.</summary>
    public Adjacency(int stateCount, int keyCount, Func<int, ReadOnlySpan<int>> keysOf, Budget budget)
    {
        starts = budget.NewArray<int>(keyCount + 1L);
        long total = 0;
        for (int state = 0; state < stateCount; state++)
        {
            budget.PollAt(state);
            ReadOnlySpan<int> keys = keysOf(state);
            total += keys.Length;
            foreach (int key in keys)
            {
                starts[key]++;
            }
        }

        states = budget.NewArray<int>(total);
        for (int key = 1; key <= keyCount; key++)
        {
            starts[key] += starts[key - 1];
        }

        for (int state = stateCount - 1; state >= 0; state--)
        {
            budget.PollAt(state);
            foreach (int key in keysOf(state))
            {
                states[--starts[key]] = state;
            }
        }
    }

    /// <summary>In rising order.</summary>
    public ReadOnlySpan<int> this[int key] => states.AsSpan(starts[key], starts[key + 1] - starts[key]);
}
