namespace ExplicitCheck.Por;

/// <summary>The rules that make reductions sound. A user may waive some, to show the wrong answer that they prevent.</summary>
[Flags]
internal enum Rules
{
    None = 0,

    /// <summary>C1 concerns events that are disabled for now, too. Without this it is line 17 of DFS-POR as printed.</summary>
    EnablingSets = 1 << 0,

    /// <summary>C2: no event is put off for ever.</summary>
    Proviso = 1 << 1,

    /// <summary>C3: events that may change an atom are visible.</summary>
    Invisibility = 1 << 2,

    /// <summary>CJ: events that may change the local state of an agent named in a knowledge operator are visible.</summary>
    LocalStates = 1 << 3,

    /// <summary>C4: in branching time a reduced set is one event.</summary>
    SingleEvent = 1 << 4,

    /// <summary>In linear time a reduced set keeps an invisible event.</summary>
    InvisibleKept = 1 << 5,

    /// <summary>In linear time a set that fires one visible event holds them all.</summary>
    VisibleOrder = 1 << 6,

    /// <summary>X allows no reduction.</summary>
    NoNext = 1 << 7,

    /// <summary>Events that may lead to a deadlock are visible to the atom <c>deadlock</c>.</summary>
    DeadlockVisible = 1 << 8,

    /// <summary>Fairness conditions count as part of the formula.</summary>
    Justice = 1 << 9,

    /// <summary>An event that may enable a fair group is never fired early.</summary>
    FairGroups = 1 << 10,

    /// <summary>Independent events end in one state in both orders.</summary>
    Commutation = 1 << 11,

    /// <summary>A guard that may fault has a trap.</summary>
    GuardFaults = 1 << 12,

    /// <summary>Independent events do not hide each other's faults.</summary>
    StatementFaults = 1 << 13,

    /// <summary>The faults of atoms are observed.</summary>
    AtomFaults = 1 << 14,

    /// <summary>Where no proviso would do it, the search is steered to every possible fault.</summary>
    FaultsAreGoals = 1 << 15,

    /// <summary>A search for a knowledge invariant goes on from the states that satisfy its premise.</summary>
    PastTheGoal = 1 << 16,

    /// <summary>The states that a knower cannot tell from those of the premise are goals too.</summary>
    LookAlikes = 1 << 17,

    /// <summary>With fair groups a cycle needs a fully expanded state, and not just one with all visible events.</summary>
    FairTurns = 1 << 18,

    /// <summary>C1: with each enabled member of a set come the events that depend on it.</summary>
    Independence = 1 << 19,
}
