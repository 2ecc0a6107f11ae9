namespace ExplicitCheck.Explicit;

/// <summary>A model's fairness as bits: one for each group of events, then for each justice condition and each Streett pair. For one thread.</summary>
internal sealed class FairnessTables
{
    private readonly StateGraph graph;
    private readonly IReadOnlyList<StateSet> justice;
    private readonly IReadOnlyList<FairGroup> fairGroups;
    private readonly (StateSet Quiet, StateSet Served)[] pairs;
    private readonly int groups;
    private readonly ulong[] groupsOfEvents;
    private readonly ulong[] enabled;
    private readonly ulong[] served;
    private readonly ulong[] packed;
    private Successors? successors;
    private int current = -1;

    public FairnessTables(
        StateGraph graph, IReadOnlyList<FairGroup> fairGroups, IReadOnlyList<StateSet> justice, params (StateSet Quiet, StateSet Served)[] pairs)
    {
        (this.graph, this.fairGroups, this.justice, this.pairs, groups) = (graph, fairGroups, justice, pairs, fairGroups.Count);
        if (groups > 0 && !graph.HasEvents)
        {
            throw new InternalErrorException("Fairness to agents needs a graph with events.");
        }

        Words = (groups + justice.Count + pairs.Length + 63) / 64;
        groupsOfEvents = graph.Budget.NewArray<ulong>(groups == 0 ? 0 : (long)graph.Model.Events.Count * Words);
        (Unconditional, Strong, Weak, enabled, served) = (new ulong[Words], new ulong[Words], new ulong[Words], new ulong[Words], new ulong[Words]);
        packed = new ulong[graph.Compiled.Layout.Words];
        for (int bit = 0; bit < groups + justice.Count + pairs.Length; bit++)
        {
            ((bit < groups ? fairGroups[bit].IsStrong : bit >= groups + justice.Count) ? Strong : Unconditional)[bit >> 6] |= 1UL << bit;
        }

        for (int bit = 0; bit < groups; bit++)
        {
            Weak[bit >> 6] |= fairGroups[bit].IsStrong ? 0 : 1UL << bit;
            foreach (Event @event in fairGroups[bit].Events)
            {
                groupsOfEvents[(@event.Index * Words) + (bit >> 6)] |= 1UL << bit;
            }
        }

        HasStrong = pairs.Length > 0 || fairGroups.Any(group => group.IsStrong);
    }

    public int Words { get; }

    public bool HasStrong { get; }

    public bool HasJustice => justice.Count > 0;

    /// <summary>What every loop must serve.</summary>
    public ulong[] Unconditional { get; }

    /// <summary>What a loop must serve if it is enabled somewhere on it.</summary>
    public ulong[] Strong { get; }

    private ulong[] Weak { get; }

    public static FairnessTables None(StateGraph graph) => new(graph, [], []);

    /// <summary>A pair is like a strong group that is enabled where it is not quiet.</summary>
    public FairnessTables With((StateSet Quiet, StateSet Served)[] more) => new(graph, fairGroups, justice, [.. pairs, .. more]);

    public ReadOnlySpan<ulong> ServedByEvent(int @event) => @event == Lookups.NoEvent || groups == 0 ? default : groupsOfEvents.AsSpan(@event * Words, Words);

    /// <summary>The justice conditions that hold in the state, and the weak groups that are idle there.</summary>
    public ReadOnlySpan<ulong> ServedByState(int state)
    {
        MoveTo(state);
        return served;
    }

    public ReadOnlySpan<ulong> EnabledIn(int state)
    {
        MoveTo(state);
        return enabled;
    }

    private void MoveTo(int state)
    {
        if (state == current || Words == 0)
        {
            return;
        }

        current = state;
        Array.Clear(enabled);
        foreach (int @event in groups == 0 ? default : TrulyEnabled(state))
        {
            for (int word = 0; word < Words; word++)
            {
                enabled[word] |= groupsOfEvents[(@event * Words) + word];
            }
        }

        for (int word = 0; word < Words; word++)
        {
            served[word] = Weak[word] & ~enabled[word];
        }

        for (int i = 0; i < justice.Count; i++)
        {
            served[(groups + i) >> 6] |= (justice[i][state] ? 1UL : 0) << (groups + i);
        }

        for (int i = 0, bit = groups + justice.Count; i < pairs.Length; i++, bit++)
        {
            enabled[bit >> 6] |= (pairs[i].Quiet[state] ? 0 : 1UL) << bit;
            served[bit >> 6] |= (pairs[i].Served[state] ? 1UL : 0) << bit;
        }
    }

    // An event that a reduction left out is still enabled: read off the edges, its agent would seem to be idle.
    private ReadOnlySpan<int> TrulyEnabled(int state)
    {
        if (graph.ExpansionOf(state) == Expansion.Full)
        {
            return graph.Events(state);
        }

        successors ??= new Successors(graph.Compiled, recordsEvents: true, graph.Budget);
        graph.Read(state, packed);
        successors.Generate(packed);
        return successors.Events;
    }
}
