namespace ExplicitCheck.Explicit;

/// <summary>
/// One thread's keys on their way into a store without numbers. They are looked up in large batches, because each batch touches
/// memory that all threads write. The new ones are listed in long runs, which keeps neighbours together for the next level.
/// </summary>
internal sealed class PendingKeys(StateStore store)
{
    private const int LongestRun = 1 << 17;

    /// <summary>First the keys that are known to be new, and then those that have not been looked up.</summary>
    private ulong[] keys = [];

    private int fresh;
    private int count;

    /// <summary>Room for at most <see cref="StateStore.BatchSize"/> keys, of which <see cref="Add"/> takes the first ones.</summary>
    public Span<ulong> Room(int length)
    {
        if (count + length > keys.Length)
        {
            Array.Resize(ref keys, Math.Min(4 * (count + length), LongestRun + StateStore.LargestVisit));
        }

        return new Span<ulong>(keys, count, length);
    }

    public void Add(int length)
    {
        count += length;
        if (count - fresh > StateStore.LargestVisit - StateStore.BatchSize)
        {
            LookUp();
        }
    }

    public void LookUp()
    {
        count = fresh += count == fresh ? 0 : store.Visit(keys.AsSpan(fresh..count));
        if (fresh >= LongestRun)
        {
            List();
        }
    }

    /// <summary>Gives the new keys their numbers. It cannot fail.</summary>
    public void List()
    {
        if (fresh > 0)
        {
            store.List(keys.AsSpan(0, fresh));
            keys.AsSpan(fresh..count).CopyTo(keys);
            (count, fresh) = (count - fresh, 0);
        }
    }
}
