namespace ExplicitCheck.Por;

/// <summary>A condition of a reduction, and the action or variable that stands in its way.</summary>
internal sealed record Cause(string Condition, string Text);

internal static class EventNames
{
    /// <summary>A label alone does not tell whose action it is.</summary>
    public static string FullName(this Event @event) => @event.Agents is [Agent only] ? $"{only}.{@event.Label}" : @event.Label;
}
