using System.Numerics;

namespace ExplicitCheck.Checking;

/// <summary>The outcome of a search for a plan.</summary>
/// <param name="IsSolvable">Null if the search did not finish.</param>
/// <param name="Plan">A shortest run to the goal, replayed on the interpreter.</param>
/// <param name="States">Those that were stored. A search from both ends counts some that are not reachable.</param>
/// <param name="Nodes">The size of the largest frontier, for decision diagrams.</param>
/// <param name="Reason">Why the search did not finish, or why the engine was changed.</param>
internal sealed record Solution(Engine Engine, bool? IsSolvable, Trace? Plan, BigInteger States, long? Nodes, string? Reason, TimeSpan Elapsed);
