namespace ExplicitCheck.Models;

/// <param name="index">Its place in <see cref="Model.Agents"/>.</param>
/// <param name="localState">The variables that it sees: its own and those it observes. Engines ask <see cref="Views"/>.</param>
internal sealed class Agent(int index, string name, ValueList<Variable> localState)
{
    public int Index { get; } = index;

    public string Name { get; } = name;

    public ValueList<Variable> LocalState { get; } = localState;

    /// <summary>Scalar expressions whose values it sees too, but not what went into them. A fault in one, in a reachable state, is a model fault.</summary>
    public ValueList<Expression> Observed { get; init; } = [];

    /// <summary>The name and the type by which users know an observed expression, where its own text would not do.</summary>
    public IReadOnlyDictionary<Expression, Caption> Captions { get; init; } = ImmutableDictionary<Expression, Caption>.Empty;

    /// <summary>The computed sets that it observes, whose parts are in <see cref="Observed"/> and <see cref="LocalState"/>. Users see them whole.</summary>
    public IReadOnlyList<(string Name, ValueParts Value)> ObservedSets { get; init; } = [];

    public override string ToString() => Name;
}

/// <summary>A finite parameter of an event.</summary>
/// <param name="index">Its place in <see cref="Event.Choices"/>.</param>
/// <param name="owner">The agent whose action it is; null if nobody controls it.</param>
internal sealed class Choice(int index, string name, Domain domain, Agent? owner)
{
    public int Index { get; } = index;

    public string Name { get; } = name;

    public Domain Domain { get; } = domain;

    public Agent? Owner { get; } = owner;
}

/// <summary>How an observed expression is shown.</summary>
internal sealed record Caption(string Name, Domain Type);
