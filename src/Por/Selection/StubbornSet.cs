using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExplicitCheck.Por;

/// <summary>
/// Grows strong stubborn sets in one state at a time, for one thread. With each enabled member come the events that depend on it,
/// and with each disabled one a necessary enabling set. So the enabled members satisfy C1: nothing that depends on one fires first.
/// </summary>
/// <param name="changing">Given if a step that changes nothing counts as disabled: see <see cref="ModelAnalysis.Changing"/>.</param>
internal sealed class StubbornSet(ModelAnalysis analysis, CompiledModel compiled, Condition?[]? changing)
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
    private readonly ulong[] mayIdle = new EventSet(Enumerable.Range(0, changing?.Length ?? 0).Where(@event => changing![@event] is not null))
        .ToBits(analysis.Words);

    /// <summary>By the index of a condition, twice the number of the state in which it was last evaluated, and one more if it held.</summary>
    private long[] evaluated = [];
    private long entered;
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
        entered += 2;
        int count = 0;
        for (int word = 0; word < events.Length; word++)
        {
            (enabled[word], barred[word]) = (events[word], forbidden[word]);
            for (ulong doubtful = events[word] & mayIdle[word]; doubtful != 0; doubtful &= doubtful - 1)
            {
                int @event = (word << 6) + BitOperations.TrailingZeroCount(doubtful);
                enabled[word] ^= Holds(changing![@event]!) ? 0 : 1UL << @event;
            }

            count += BitOperations.PopCount(enabled[word]);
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

    /// <summary>Grows it by a necessary enabling set of a condition. False also if that holds already.</summary>
    public bool GrowTowards(Condition condition) => Enablers(condition, out int cost) is EventSet enablers && Add(condition, enablers, cost) && Close();

    /// <summary>What <see cref="GrowTowards"/> is likely to add; null if the condition holds.</summary>
    public int? Cost(Condition condition) =>
        Enablers(condition, out int cost) is null ? null : cost > 0 && condition.Tally is Tally tally ? Math.Min(cost, Weigh(tally, adds: false)!.Value) : cost;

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
    private EventSet? Enablers(Condition condition, out int cost)
    {
        if (Holds(condition))
        {
            cost = 0;
            return null;
        }

        EventSet enablers = analysis.Enablers(condition);
        cost = Cost(enablers);
        if (cost > 0 && condition.Test!.Leavers(state) is EventSet leavers && Cost(leavers) is var other && other < cost)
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Holds(Condition condition)
    {
        ConditionTest test = condition.Test ??= new ConditionTest(analysis, compiled, condition, scratch);
        return test.IsTable ? test.Holds(state, scratch) : HoldsStill(condition.Index, test);
    }

    /// <summary>Several sets are tried in one state, and many events share a conjunct.</summary>
    private bool HoldsStill(int condition, ConditionTest test)
    {
        if (condition >= evaluated.Length)
        {
            Array.Resize(ref evaluated, 2 * (condition + 1));
        }

        ref long known = ref evaluated[condition];
        known = known >= entered ? known : entered + (test.Holds(state, scratch) ? 1 : 0);
        return known > entered;
    }

    /// <summary>Whether each of the events has a false conjunct that nothing can make true.</summary>
    private bool AreOver(EventSet events)
    {
        foreach ((int word, ulong bits) in events.Chunks)
        {
            for (ulong rest = bits & ~members[word]; rest != 0; rest &= rest - 1)
            {
                if ((bits & enabled[word]) != 0 || !IsOver((word << 6) + BitOperations.TrailingZeroCount(rest)))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private bool IsOver(int @event)
    {
        foreach (Condition conjunct in guards[@event].Conjuncts)
        {
            if (analysis.Enablers(conjunct).Chunks.Length == 0 && !Holds(conjunct))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// If k more of n false terms must become true, then one of any n - k + 1 must, so the cheapest of them do. The same goes for true terms
    /// where a lower count would do. Gives their cost, or null if adding them fails.
    /// </summary>
    private int? Weigh(Tally tally, bool adds)
    {
        int count = 0, total = 0;
        foreach (Condition term in tally.Terms)
        {
            count += Holds(term) ? 1 : 0;
        }

        Span<long> ranks = stackalloc long[tally.Terms.Length];
        foreach (bool up in (ReadOnlySpan<bool>)[true, false])
        {
            if (tally.Distance(count, up) is not int distance)
            {
                continue;
            }

            Condition[] turns = up ? tally.Terms : tally.Negations;
            int open = 0;
            for (int term = 0; term < turns.Length; term++)
            {
                if (Enablers(turns[term], out int cost) is EventSet enablers)
                {
                    ranks[open++] = ((cost == 0 || AreOver(enablers) ? 0L : cost) * Tally.MostTerms) + term;
                }
            }

            ranks[..open].Sort();
            foreach (long rank in ranks[..(open - distance + 1)])
            {
                total += (int)(rank / Tally.MostTerms);
                if (adds && !Add(Enablers(turns[rank % Tally.MostTerms], out _)!))
                {
                    return null;
                }
            }
        }

        return total;
    }

    /// <summary>Adds the enablers of a false condition, or those of enough of the terms that it counts.</summary>
    private bool Add(Condition condition, EventSet enablers, int cost) =>
        cost > 0 && condition.Tally is Tally tally && Weigh(tally, adds: false) < cost ? Weigh(tally, adds: true) is not null : Add(enablers);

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
            if (!(closed < Count ? Add(analysis.Dependents(chosen[closed++])) : AddNecessaryEnablingSet(NextDisabled())))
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

    private bool AddNecessaryEnablingSet(int @event)
    {
        EventSet? best = null;
        Condition? scapegoat = null;
        int least = int.MaxValue;
        foreach (Condition conjunct in guards[@event].Conjuncts)
        {
            if (Enablers(conjunct, out int cost) is EventSet enablers && cost < least)
            {
                if (cost == 0)
                {
                    return true;
                }

                (best, least, scapegoat) = (enablers, cost, conjunct);
            }
        }

        if (mayIdle.Has(@event) && Enablers(changing![@event]!, out int ofChange) is EventSet stirring && ofChange < least)
        {
            return Add(stirring);
        }

        return Add(scapegoat ?? throw new InternalErrorException("The reduction takes an event to be enabled, and the search does not."), best!, least);
    }
}
