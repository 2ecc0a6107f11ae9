namespace ExplicitCheck.Checking;

/// <summary>A condition or a finer rule that a user may drop, by the name that options and results give it.</summary>
/// <param name="Meaning">What a sound reduction does.</param>
internal sealed record Waiver(string Name, Rules Rules, string Meaning)
{
    public static IReadOnlyList<Waiver> Conditions { get; } =
    [
        new("C1", Rules.Independence, "nothing that depends on the set can fire before a member does"),
        new("C2", Rules.Proviso, "no event is put off for ever"),
        new("C3", Rules.Invisibility | Rules.DeadlockVisible, "the set changes no atom"),
        new("CJ", Rules.LocalStates, "the set changes the local state of no agent that the spec names"),
        new("C4", Rules.SingleEvent, "in branching time the set is one event"),
    ];

    /// <summary>The five conditions come first.</summary>
    public static IReadOnlyList<Waiver> All { get; } =
    [
        .. Conditions,
        new("enabling-sets", Rules.EnablingSets, "C1 concerns events that are disabled for now, too"),
        new("commutation", Rules.Commutation, "independent events end in one state in both orders"),
        new("invisible-event", Rules.InvisibleKept, "in linear time the set has an invisible event"),
        new("visible-order", Rules.VisibleOrder, "a set that fires one visible event holds them all"),
        new("visible-deadlock", Rules.DeadlockVisible, "an event that may lead to a deadlock changes the atom 'deadlock'"),
        new("no-next", Rules.NoNext, "a spec with X is not reduced"),
        new("visible-fairness", Rules.Justice, "fairness conditions count as part of the spec"),
        new("fair-enabling", Rules.FairGroups, "an event that may enable a fair agent is never fired early"),
        new("fair-turns", Rules.FairTurns, "under fairness to agents each cycle has a fully expanded state"),
        new("guard-faults", Rules.GuardFaults, "a guard that may fault counts as one more event"),
        new("statement-faults", Rules.StatementFaults, "independent events do not hide each other's faults"),
        new("atom-faults", Rules.AtomFaults, "the faults of the spec's atoms are visible"),
        new("fault-goals", Rules.FaultsAreGoals, "a set that could put a fault off for ever is grown towards it"),
        new("past-the-goal", Rules.PastTheGoal, "a search for knowledge goes on from the states that satisfy the premise"),
        new("look-alikes", Rules.LookAlikes, "the states that a knower cannot tell from those of the premise are goals too"),
    ];

    public bool IsCondition => Conditions.Contains(this);

    /// <summary>Each once, in the order of <see cref="All"/>. Case does not matter.</summary>
    /// <exception cref="ArgumentException">A name is unknown.</exception>
    public static IReadOnlyList<Waiver> Named(IEnumerable<string> names) => [.. All.Intersect(names.Select(Named))];

    private static Waiver Named(string name) => All.FirstOrDefault(waiver => waiver.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new ArgumentException($"There is no rule '{name}'; the rules are {string.Join(", ", All.Select(waiver => waiver.Name))}.");
}
