namespace ExplicitCheck.Runtime;

/// <summary>Why work ended without its answer. Logic reads this; the message beside it is for people.</summary>
internal enum Stop
{
    /// <summary>Something would pass a size that the program cannot hold, whatever the machine.</summary>
    Capacity,

    Time,

    Memory,

    /// <summary>By the user.</summary>
    Cancelled,

    /// <summary>The engine lacks the logic.</summary>
    Unsupported,

    /// <summary>It used up the work that <see cref="Budget.TryWithin"/> allowed.</summary>
    Allowance,

    /// <summary>The scheduler has no more use for it.</summary>
    Abandoned,
}

/// <summary>The work was cut short, so what is unfinished is unknown.</summary>
internal sealed class LimitException(Stop stop, string reason) : Exception(reason)
{
    public LimitException(string reason)
        : this(Stop.Capacity, reason)
    {
    }

    public Stop Stop => stop;
}
