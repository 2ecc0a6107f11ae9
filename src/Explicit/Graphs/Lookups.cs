using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

internal static class Lookups
{
    /// <summary>The event of a deadlock's repetition, and of any edge in a graph without events.</summary>
    public const int NoEvent = -1;

    /// <summary>The successors; for a deadlock, itself.</summary>
    /// <param name="self">Holds the state, and must outlive the span.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<int> NextStates(this StateGraph graph, int state, ref readonly int self)
    {
        ReadOnlySpan<int> targets = graph.Successors(state);
        return targets.IsEmpty && graph.ExpansionOf(state) == Expansion.Full ? new ReadOnlySpan<int>(in self) : targets;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EventAt(this ReadOnlySpan<int> events, int edge) => events.IsEmpty ? NoEvent : events[edge];
}
