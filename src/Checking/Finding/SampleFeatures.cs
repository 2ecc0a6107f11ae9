namespace ExplicitCheck;

/// <summary>What random models and their specs are made of. The spec of each is of one of the kinds that are set.</summary>
[Flags]
public enum SampleFeatures
{
    /// <summary>Nothing, which is too little for a search.</summary>
    None = 0,

    /// <summary>Specs that ask only what can be reached.</summary>
    Invariants = 1 << 0,

    /// <summary>Specs of LTL without X.</summary>
    LinearTime = 1 << 1,

    /// <summary>Specs of CTL without X.</summary>
    BranchingTime = 1 << 2,

    /// <summary>Specs about what an agent knows.</summary>
    Knowledge = 1 << 3,

    /// <summary>Specs with the atom <c>deadlock</c>.</summary>
    Deadlock = 1 << 4,

    /// <summary>Specs with X.</summary>
    Next = 1 << 5,

    /// <summary>Each model has a fairness condition.</summary>
    FairnessCondition = 1 << 6,

    /// <summary>Each model is fair to an agent.</summary>
    FairAgent = 1 << 7,

    /// <summary>Guards, statements and atoms may divide by zero.</summary>
    Faults = 1 << 8,
}
