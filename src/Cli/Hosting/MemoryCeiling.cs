namespace ExplicitCheck.Cli;

/// <summary>
/// The last resort for <c>--max-memory</c>. Searches keep to the limit themselves; this ends work that does not ask, such as
/// reading or compiling a huge model.
/// </summary>
internal sealed class MemoryCeiling
{
    /// <summary>Well above the limit, so that a search gives up first and its specs are still reported.</summary>
    private const double Leeway = 1.18;

    /// <summary>Past a container's limit the process is killed without a word.</summary>
    private const double ShareOfContainer = 0.97;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(5);

    /// <summary>Zero for none. It is set once the arguments are known.</summary>
    public long Limit { get; set; }

    /// <summary>Returns when the work ends, or abandons it.</summary>
    public void Watch<T>(Pending<T> work)
    {
        while (!work.FinishesWithin(Limit > 0 ? Interval : 10 * Interval))
        {
            if (IsPassed())
            {
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                if (IsPassed())
                {
                    long passed = Limit > 0 ? Math.Min(Limit, Machine.Memory) : Machine.DefaultMemory;
                    throw new LimitException($"the memory limit of {passed >> 20} MB was reached");
                }
            }
        }
    }

    private bool IsPassed() =>
        (Limit > 0 && Environment.WorkingSet > Leeway * Math.Max(Limit, Budget.LowestProcessLimit))
        || (Machine.IsContainer && Environment.WorkingSet > ShareOfContainer * Machine.Memory);
}
