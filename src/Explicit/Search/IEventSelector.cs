namespace ExplicitCheck.Explicit;

/// <summary>
/// A reduction, for one thread. A search generates all successors before it asks, so it meets a fault in any guard or
/// enabled event of a stored state.
/// </summary>
internal interface IEventSelector
{
    /// <summary>While this is true the search expands fully, at unreduced speed. It is read once per batch of states.</summary>
    bool IsIdle => false;

    /// <param name="events">Comes with a bit for each enabled event, of which there is at least one. Clear those not to fire.</param>
    void Select(ReadOnlySpan<ulong> state, Span<ulong> events);
}
