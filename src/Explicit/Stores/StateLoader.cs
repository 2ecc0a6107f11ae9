namespace ExplicitCheck.Explicit;

/// <summary>One thread's way to add states that come from outside the search, such as from a file.</summary>
internal sealed class StateLoader(StateStore store)
{
    private readonly TreeCursor cursor = new(store.Tree);
    private ulong[] keys = [];
    private int[] numbers = [];

    /// <summary>Gives the number of each state, if the store has numbers.</summary>
    /// <param name="words">One state after the other.</param>
    public ReadOnlySpan<int> Add(ReadOnlySpan<ulong> words)
    {
        int width = cursor.Words, count = words.Length / width;
        keys = keys.Length < count ? new ulong[count] : keys;
        for (int i = 0; width > 1 && i < count; i++)
        {
            // The next state is likely to share most of its parts with this one.
            keys[i] = cursor.KeyOf(words.Slice(i * width, width));
            cursor.MoveTo(keys[i]);
        }

        return AddKeys(width == 1 ? words : keys.AsSpan(0, count));
    }

    /// <param name="batch">Keys of the store's own tree.</param>
    public ReadOnlySpan<int> AddKeys(ReadOnlySpan<ulong> batch)
    {
        numbers = store.HasNumbers && numbers.Length < batch.Length ? new int[batch.Length] : numbers;
        Span<int> given = numbers.AsSpan(0, store.HasNumbers ? batch.Length : 0);
        store.Add(batch, given);
        return given;
    }
}
