namespace ExplicitCheck.Explicit;

/// <summary>What a search for a strategy asks of the labelling that it is a part of.</summary>
internal interface ILabels
{
    Structure Structure { get; }

    Arena ArenaOf(ValueList<Agent> coalition);

    /// <summary>The states in which the formula is sure to have the truth value.</summary>
    StateSet Surely(Formula formula, bool truth);
}
