using System.Numerics;

namespace ExplicitCheck.Checking;

/// <summary>The outcome of a search for a plan.</summary>
internal sealed record Solution(Engine Engine)
{
    /// <summary>Null if the search did not finish.</summary>
    public bool? IsSolvable { get; init; }

    /// <summary>A shortest run to the goal, replayed on the interpreter.</summary>
    public Trace? Plan { get; init; }

    /// <summary>Those that were stored. A search from both ends counts some that are not reachable.</summary>
    public BigInteger States { get; init; }

    /// <summary>The size of the largest frontier, for decision diagrams.</summary>
    public long? Nodes { get; init; }

    /// <summary>Why the search did not finish, or why the engine was changed.</summary>
    public string? Reason { get; init; }

    public TimeSpan Elapsed { get; init; }
}
