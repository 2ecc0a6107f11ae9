namespace ExplicitCheck;

/// <summary>One way to take a step.</summary>
/// <param name="Number">Tells apart the alternatives that share an action. It is the same in every state.</param>
/// <param name="Action">The action's label.</param>
/// <param name="Agents">Who takes part.</param>
public sealed record AuditedEvent(int Number, string Action, IReadOnlyList<string> Agents)
{
    /// <summary>Two that are made of one event are equal.</summary>
    internal static AuditedEvent Of(Event @event) => new(@event.Index, @event.Label, (ValueList<string>)[.. @event.Agents.Select(agent => agent.Name)]);
}

/// <summary>A state in which a reduction under audit must choose.</summary>
public sealed class AuditedState
{
    internal AuditedState(Model model, long[] values, IReadOnlyList<AuditedEvent> enabled) =>
        (Values, Enabled) = (ValueText.Of(model.Variables, values).ToDictionary(), enabled);

    /// <summary>Each variable's value by its name from the top level, as a model would write both.</summary>
    public IReadOnlyDictionary<string, string> Values { get; }

    /// <summary>The enabled events, in the order of the model. There is at least one.</summary>
    public IReadOnlyList<AuditedEvent> Enabled { get; }
}
