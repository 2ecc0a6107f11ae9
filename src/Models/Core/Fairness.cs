namespace ExplicitCheck.Models;

/// <summary>Which runs the path quantifiers range over.</summary>
/// <param name="Justice">State formulas, themselves read without fairness, that each hold infinitely often on a fair run.</param>
internal sealed record Fairness(ValueList<Formula> Justice, ValueList<FairGroup> Groups)
{
    public static Fairness None { get; } = new([], []);

    /// <summary>Of the first condition, where a reader knows.</summary>
    public SourcePosition Position { get; init; }

    public bool IsEmpty => Justice.Count == 0 && Groups.Count == 0;

    /// <summary>Whether every state is sure to start a fair run: a scheduler can always be fair, but cannot force a condition.</summary>
    public bool IsAlwaysFeasible => Justice.Count == 0;

    /// <summary>The same for a model whose events have been made anew, in the same order.</summary>
    public Fairness Over(ValueList<Event> events) =>
        this with { Groups = [.. Groups.Select(group => group with { Events = [.. group.Events.Select(@event => events[@event.Index])] })] };
}

/// <summary>
/// Events that a fair run does not starve, such as those of one agent. Weak: infinitely often one of them fires or none is
/// enabled. Strong: if some are enabled infinitely often, some fire infinitely often.
/// </summary>
internal sealed record FairGroup(string Name, ValueList<Event> Events, bool IsStrong = false);
