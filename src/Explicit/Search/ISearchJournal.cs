namespace ExplicitCheck.Explicit;

/// <summary>How far a breadth-first search has come.</summary>
/// <param name="Next">The number of the first state that has not been expanded. The counts are those of the states before it.</param>
internal readonly record struct SearchPosition(long Next, long Transitions, long Deadlocks);

/// <summary>Keeps a <see cref="ReachabilitySearch"/> where it outlives the process.</summary>
internal interface ISearchJournal
{
    /// <summary>Fills an empty store with the saved states, in their order. Null if there are none.</summary>
    /// <param name="keepsStates">If not, expanded states may be released.</param>
    /// <param name="ends">Gets the number after each whole level's last state.</param>
    SearchPosition? Restore(StateStore store, bool keepsStates, List<long> ends);

    /// <summary>Called between rounds. Gives the first state that it will still read.</summary>
    /// <param name="endsLevel">Whether the store holds a whole level, and nothing after it.</param>
    long Record(StateStore store, SearchPosition position, bool endsLevel);

    /// <summary>Saves up to the last round that was recorded.</summary>
    void Close(StateStore store);
}
