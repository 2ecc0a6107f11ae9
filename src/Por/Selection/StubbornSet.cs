using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExplicitCheck.Por;

/// <summary>
/// Grows strong stubborn sets in one state at a time, for one thread. With each enabled member come the events that depend on it,
/// and with each disabled one a necessary enabling set. So the enabled members satisfy C1: nothing that depends on one fires first.
/// </summary>
internal sealed class StubbornSet(ModelAnalysis analysis, CompiledModel compiled)
{
    /// <summary>An enabled event costs as much as so many disabled ones.</summary>
    public const int EnabledCost = 16;

    private const int BarredCost = 1024;

    private readonly ulong[] state = new ulong[compiled.Layout.Words];
    private readonly long[] scratch = new long[analysis.Model.Variables.Count];
    private readonly ulong[] enabled = new ulong[analysis.Words];
    private readonly ulong[] members = new ulong[analysis.Words];
    private readonly ulong[] barred = new ulong[analysis.Words];
    private readonly int[] chosen = new int[analysis.EventCount];
    private readonly EventSet.Chunk[] disabled = new EventSet.Chunk[analysis.Guards.Length];
    private readonly Guard[] guards = analysis.Guards;
    private readonly bool ignoresDisabled = analysis.Waived.HasFlag(Rules.EnablingSets);

    /// <summary>Without C1 every member counts as closed from the start.</summary>
    private readonly int closedAtFirst = analysis.Waived.HasFlag(Rules.Independence) ? int.MaxValue : 0;
    private int closed;
    private int waiting;
    private int limit;

    public ReadOnlySpan<ulong> Enabled => enabled;

    /// <summary>The enabled members, in the order in which they came in.</summary>
    public ReadOnlySpan<int> Chosen => chosen.AsSpan(0, Count);

    public int Count { get; private set; }

    /// <summary>The enabled event at which growth last gave up.</summary>
    public int Culprit { get; private set; }

    /// <summary>Moves to a state, and counts its enabled events.</summary>
    /// <param name="forbidden">No set may hold one of these while it is enabled.</param>
    public int Enter(ReadOnlySpan<ulong> words, ReadOnlySpan<ulong> events, ReadOnlySpan<ulong> forbidden)
    {
        words[..state.Length].CopyTo(state);
        int count = 0;
        for (int word = 0; word < events.Length; word++)
        {
            (enabled[word], barred[word]) = (events[word], forbidden[word]);
            count += BitOperations.PopCount(events[word]);
        }

        return count;
    }

    /// <summary>Gives up on every later set in this state that comes to hold the event.</summary>
    public void Bar(int @event) => barred[@event >> 6] |= 1UL << @event;

    public void LiftBars() => barred.AsSpan().Clear();

    /// <summary>Starts an empty set. The methods that grow it return false once it has so many enabled members, or a barred one.</summary>
    public void Restart(int tooMany)
    {
        members.AsSpan().Clear();
        (Count, closed, waiting, limit) = (0, closedAtFirst, 0, tooMany);
    }

    public bool Grow(int @event) => Add(@event >> 6, 1UL << @event) && Close();

    public bool Grow(EventSet events) => Add(events) && Close();

    public bool HasEnabled(ulong[] events)
    {
        foreach (int @event in Chosen)
        {
            if (((events[@event >> 6] >> @event) & 1) != 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The cheaper of a false condition's necessary enabling sets; null if the condition holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EventSet? Enablers(Condition condition, out int cost)
    {
        ConditionTest test = condition.Test ??= new ConditionTest(analysis, compiled, condition, scratch);
        if (test.Holds(state, scratch))
        {
            cost = 0;
            return null;
        }

        EventSet enablers = analysis.Enablers(condition);
        cost = Cost(enablers);
        if (cost > 0 && test.Leavers(state) is EventSet leavers && Cost(leavers) is var other && other < cost)
        {
            (enablers, cost) = (leavers, other);
        }

        return enablers;
    }

    /// <summary>A guess at how much worse the events would make the set.</summary>
    public int Cost(EventSet events)
    {
        int cost = 0;
        foreach ((int word, ulong bits) in events.Chunks)
        {
            ulong fresh = bits & ~members[word], firing = fresh & enabled[word];
            cost += BitOperations.PopCount(fresh) + (EnabledCost * BitOperations.PopCount(firing)) + ((firing & barred[word]) == 0 ? 0 : BarredCost);
        }

        return cost;
    }

    private bool Add(EventSet events)
    {
        foreach ((int word, ulong bits) in events.Chunks)
        {
            if (!Add(word, bits))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Add(int word, ulong bits)
    {
        ulong fresh = bits & ~members[word], firing = fresh & enabled[word];
        members[word] |= fresh;
        if (fresh != firing && !ignoresDisabled)
        {
            disabled[waiting++] = new EventSet.Chunk(word, fresh ^ firing);
        }

        for (; firing != 0; firing &= firing - 1)
        {
            int @event = chosen[Count++] = (word << 6) + BitOperations.TrailingZeroCount(firing);
            if (Count >= limit || ((barred[word] >> @event) & 1) != 0)
            {
                Culprit = @event;
                return false;
            }
        }

        return true;
    }

    /// <summary>Enabled members go first: they leave no choice, and what they bring in makes the choices for the others cheaper.</summary>
    private bool Close()
    {
        while (closed < Count || waiting > 0)
        {
            if (!Add(closed < Count ? analysis.Dependents(chosen[closed++]) : NecessaryEnablingSet(NextDisabled())))
            {
                return false;
            }
        }

        return true;
    }

    private int NextDisabled()
    {
        (int word, ulong bits) = disabled[waiting - 1];
        disabled[waiting - 1] = new EventSet.Chunk(word, bits & (bits - 1));
        waiting -= (bits & (bits - 1)) == 0 ? 1 : 0;
        return (word << 6) + BitOperations.TrailingZeroCount(bits);
    }

    private EventSet NecessaryEnablingSet(int @event)
    {
        EventSet? best = null;
        int least = int.MaxValue;
        foreach (Condition conjunct in guards[@event].Conjuncts)
        {
            if (Enablers(conjunct, out int cost) is EventSet enablers && cost < least)
            {
                (best, least) = (enablers, cost);
                if (cost == 0)
                {
                    break;
                }
            }
        }

        return best ?? throw new InternalErrorException("The reduction takes an event to be enabled, and the search does not.");
    }
}
