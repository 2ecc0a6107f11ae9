namespace ExplicitCheck.Models;

/// <summary>How a coalition wins: a rule for each situation that its plays meet before they are won.</summary>
/// <param name="Count">The number of rules, of which only the first may be listed.</param>
internal sealed record Strategy(IReadOnlyList<StrategyRule> Rules, long Count);

/// <param name="State">The state in which the agent picks the action; with imperfect information, one of all that look so to it.</param>
internal sealed record StrategyRule(Agent Agent, long[] State, string Action, bool IsOnlyChoice);
