namespace ExplicitCheck.Explicit;

/// <summary>One thread's way to add states that come from outside the search, such as from a file.</summary>
internal sealed class StateLoader(StateStore store)
{
    private readonly TreeCursor cursor = new(store.Tree);
    private ulong[] keys = [];
    private int[] numbers = [];

    /// <param name="words">One state after the other.</param>
    /// <param name="wantsNumbers">Whether the store has numbers. If so, the result has that of each state.</param>
    public ReadOnlySpan<int> Add(ReadOnlySpan<ulong> words, bool wantsNumbers = false)
    {
        int width = cursor.Words, count = words.Length / width;
        if (keys.Length < count)
        {
            keys = new ulong[count];
        }

        for (int i = 0; width > 1 && i < count; i++)
        {
            // The next state is likely to share most of its parts with this one.
            keys[i] = cursor.KeyOf(words.Slice(i * width, width));
            cursor.MoveTo(keys[i]);
        }

        return AddKeys(width == 1 ? words : keys.AsSpan(0, count), wantsNumbers);
    }

    /// <param name="batch">Keys of the store's own tree.</param>
    public ReadOnlySpan<int> AddKeys(ReadOnlySpan<ulong> batch, bool wantsNumbers)
    {
        numbers = wantsNumbers && numbers.Length < batch.Length ? new int[batch.Length] : numbers;
        Span<int> given = numbers.AsSpan(0, wantsNumbers ? batch.Length : 0);
        store.Add(batch, given);
        return given;
    }
}
