namespace ExplicitCheck;

/// <summary>One reason why states were not reduced.</summary>
/// <param name="Condition">The condition of the reduction, such as C3.</param>
/// <param name="Cause">The action or variable.</param>
/// <param name="States">How many states it kept from being reduced.</param>
public sealed record Obstacle(string Condition, string Cause, long States);
