namespace ExplicitCheck;

/// <summary>A variable and its value, as a model would write them.</summary>
/// <param name="Variable">The name from the top level, such as <c>Train[1].at</c>.</param>
/// <param name="Value">A number, <c>true</c>, <c>false</c>, a literal with its fields, or a set in braces.</param>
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

    /// <summary>The members that the step adds to sets, each with the name of its set.</summary>
    internal IReadOnlyList<VariableValue> Added { get; init; } = [];

    internal IReadOnlyList<VariableValue> Removed { get; init; } = [];

    /// <summary>The members of sets that the binders of its action name.</summary>
    internal IReadOnlyList<VariableValue> Named { get; init; } = [];

    /// <summary>What people read in place of the action, where that is an id or leaves a choice open.</summary>
    internal string? Caption { get; init; }

    /// <summary>What it does to a set, such as <c>sent += {commit}</c>; nothing for any other variable.</summary>
    internal IEnumerable<string> UpdatesOf(string set) =>
        from update in new[] { (Symbol: "+=", Members: Added), (Symbol: "-=", Members: Removed) }
        let own = update.Members.Where(member => member.Variable == set).Select(member => member.Value).ToArray()
        where own.Length > 0
        select $"{set} {update.Symbol} {{{string.Join(", ", own)}}}";
}

/// <summary>A run of the model.</summary>
/// <param name="Start">Every variable in the first state.</param>
/// <param name="Steps">The steps from there.</param>
/// <param name="LoopStart">For an infinite run, the index of the first of the steps that repeat for ever.</param>
public sealed record Trace(IReadOnlyList<VariableValue> Start, IReadOnlyList<TraceStep> Steps, int? LoopStart);
