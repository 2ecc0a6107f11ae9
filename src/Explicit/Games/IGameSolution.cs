namespace ExplicitCheck.Explicit;

/// <summary>A game solved on all reachable states. For one thread.</summary>
internal interface IGameSolution
{
    Game Game { get; }

    CompiledModel Compiled { get; }

    Positions Positions { get; }

    IEnumerable<ulong[]> InitialStates { get; }

    /// <summary>The steps in which the attacker wins from a stored state against the best defence; null if it does not win.</summary>
    int? Distance(ReadOnlySpan<ulong> state);
}
