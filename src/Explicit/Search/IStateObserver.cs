namespace ExplicitCheck.Explicit;

/// <summary>Sees each state that one thread of a search expands.</summary>
internal interface IStateObserver
{
    void Observe(long number, ReadOnlySpan<ulong> state, bool isDeadlock);
}
