namespace ExplicitCheck.Models;

/// <summary>What agents see. Two states look alike to them if they agree on it; every engine and reduction asks here.</summary>
internal static class Views
{
    /// <summary>The variables that the agents see between them, each once.</summary>
    public static ValueList<Variable> Seen(this IEnumerable<Agent> agents) => [.. agents.Distinct().SelectMany(agent => agent.LocalState).Distinct()];

    public static ValueList<Variable> Seen(this Agent agent) => Seen([agent]);

    /// <summary>The groups that each pool what they see. The operand is known if it holds in all that looks alike to any of them.</summary>
    public static IEnumerable<ValueList<Agent>> Viewers(this Knowledge formula) =>
        formula.Kind == KnowledgeKind.Distributed ? [formula.Agents] : formula.Agents.Select(agent => ValueList.Create([agent]));

    /// <summary>Whether it ranges over chains of look-alike states too. For one agent a chain leads no further than its first link.</summary>
    public static bool IsChained(this Knowledge formula) => formula is { Kind: KnowledgeKind.Common, Agents.Count: > 1 };

    /// <summary>The variables that stay the same along any chain of look-alike states for these operators.</summary>
    public static ValueList<Variable> SeenByAll(this IEnumerable<Knowledge> formulas) =>
        [.. formulas.SelectMany(Viewers).Select(agents => agents.Seen().AsEnumerable()).DefaultIfEmpty([]).Aggregate(Enumerable.Intersect)];
}
