namespace ExplicitCheck.Checking;

/// <summary>Something that the author expects to happen, and that no state seen so far shows.</summary>
/// <param name="conditions">It happens in a state where one of these is true. None may fault in a reachable state.</param>
/// <param name="events">Or where one of these is enabled.</param>
internal sealed class Suspicion(IReadOnlyList<Expression> conditions, IReadOnlyList<Event> events)
{
    public IReadOnlyList<Expression> Conditions => conditions;

    public IReadOnlyList<Event> Events => events;

    public bool IsCleared { get; set; }
}
