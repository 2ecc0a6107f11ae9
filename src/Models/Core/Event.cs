namespace ExplicitCheck.Models;

/// <summary>One way to take a step. With a value for each of its choices, if it has any, it is deterministic.</summary>
/// <param name="index">Its place in <see cref="Model.Events"/>.</param>
/// <param name="label">The action's name with its index values, such as <c>put[2,3]</c>.</param>
internal sealed class Event(int index, string label, ValueList<Clause> clauses)
{
    public int Index { get; } = index;

    public string Label { get; } = label;

    /// <summary>Each starts from the state before the step. Two that write one variable in one step are a fault.</summary>
    public ValueList<Clause> Clauses { get; } = clauses;

    /// <summary>
    /// The conjuncts of all clauses, evaluated in this order until one is false.
    /// In an event with choices no conjunct can fault, so there they may be tested in any order.
    /// </summary>
    public ValueList<Expression> Guard { get; } = [.. clauses.SelectMany(clause => clause.Guard)];

    /// <summary>The agents that take part.</summary>
    public ValueList<Agent> Agents { get; } = [.. clauses.Select(clause => clause.Agent).OfType<Agent>().Distinct()];

    /// <summary>Parameters that the guard and the statements read: how a synchronous step avoids listing joint actions.</summary>
    public ValueList<Choice> Choices { get; init; } = [];

    /// <summary>What the agent must pick for this event to fire; null if it takes no part.</summary>
    public string? LabelFor(Agent agent) => Clauses.FirstOrDefault(clause => clause.Agent == agent) is Clause own ? own.LocalLabel ?? Label : null;

    /// <summary>What tells it from other events of its label, such as <c> (x = 2)</c>; often nothing.</summary>
    public string Remark => Clauses.SelectMany(clause => clause.Remarks).ToArray() is [_, ..] remarks ? $" ({string.Join(", ", remarks)})" : "";

    public Event With(Clause further) => new(Index, Label, [.. Clauses, further]) { Choices = Choices };

    public override string ToString() => Label;
}

/// <summary>One participant's share of an event.</summary>
/// <param name="Agent">Null for a share that is nobody's, such as a side condition.</param>
internal sealed record Clause(Agent? Agent, ValueList<Expression> Guard, ValueList<Statement> Body)
{
    /// <summary>Whether the body reads only the state before the step. Otherwise it sees its own writes.</summary>
    public bool IsSimultaneous { get; init; }

    /// <summary>The agent's own name for this move, where that is not the event's label.</summary>
    public string? LocalLabel { get; init; }

    /// <summary>For people: the values that it chooses, and whether it loses a message.</summary>
    public ValueList<string> Remarks { get; init; } = [];

    /// <summary>Gives the user's own text for a conjunct of the event's guard, if it can, where that would show how data is encoded.</summary>
    public Func<Expression, string?>? Wording { get; init; }

    /// <summary>The cells of sets whose members the binders of its action name, as in <c>cast[m in sent]</c>.</summary>
    public ValueList<Variable> NamedMembers { get; init; } = [];

    public SourcePosition Position { get; init; }
}
