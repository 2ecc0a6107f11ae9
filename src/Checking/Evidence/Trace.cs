namespace ExplicitCheck;

/// <summary>A variable and its value, as a model would write them.</summary>
/// <param name="Variable">The name from the top level, such as <c>Train[1].at</c>.</param>
/// <param name="Value">A number, a literal, <c>true</c> or <c>false</c>.</param>
public sealed record VariableValue(string Variable, string Value);

/// <summary>One step of a run.</summary>
/// <param name="Action">The action's label; null for the repetition of a deadlock.</param>
/// <param name="Agents">Who takes part.</param>
/// <param name="Changes">The variables that change, with their new values.</param>
public sealed record TraceStep(string? Action, IReadOnlyList<string> Agents, IReadOnlyList<VariableValue> Changes)
{
    /// <summary>The messages that the step sends, each with the name of its channel.</summary>
    public IReadOnlyList<VariableValue> Sent { get; internal init; } = [];

    /// <summary>The messages that the step receives, each with the name of its channel.</summary>
    public IReadOnlyList<VariableValue> Received { get; internal init; } = [];

    /// <summary>What people read in place of the action, where that is an id.</summary>
    internal string? Caption { get; init; }
}

/// <summary>A run of the model.</summary>
/// <param name="Start">Every variable in the first state.</param>
/// <param name="Steps">The steps from there.</param>
/// <param name="LoopStart">For an infinite run, the index of the first of the steps that repeat for ever.</param>
public sealed record Trace(IReadOnlyList<VariableValue> Start, IReadOnlyList<TraceStep> Steps, int? LoopStart);
