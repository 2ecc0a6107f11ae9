using System.Runtime.InteropServices;

namespace ExplicitCheck.Explicit;

/// <summary>Which step a dive tries first.</summary>
internal enum DiveOrder
{
    /// <summary>It finishes what has begun: events that were enabled at the start come last, and in turns. That closes fair cycles.</summary>
    Finishing,

    Random,

    /// <summary>The event that was enabled last, which follows one chain of causes.</summary>
    Following,

    /// <summary>A fixed ranking of the events, which drives counters to their ends.</summary>
    Ranked,

    /// <summary>The event that has not fired for longest.</summary>
    InTurns,

    /// <summary>While the automaton waits, the step that comes nearest to flipping some atom.</summary>
    Lured,
}

/// <summary>One depth-first descent from the initial states: its order of successors, and how long it may go on. Its seed fixes all its choices.</summary>
internal sealed class Dive
{
    public const long EdgeMask = (1L << EdgeBits) - 1;

    private const int EdgeBits = 28, TieBits = 12, TimeBits = 21, TimeMask = (1 << TimeBits) - 1;
    private const int LeastAllowance = 256, StepsPerPoll = 512, Patience = 128;

    private readonly LocalGraph space;
    private readonly DiveOrder order;
    private readonly ulong salt;
    private readonly History[] events;

    /// <summary>Whether steps that change an atom go first while the automaton waits for something, and last while it does not.</summary>
    private readonly bool looksAhead;

    /// <summary>Whether the order is random while the automaton waits.</summary>
    private readonly bool roams;

    /// <summary>The order is random for so many states at first.</summary>
    private readonly int prelude;

    /// <summary>The automaton's most eager move goes first once in so many times.</summary>
    private readonly int hesitation;

    /// <summary>A search for a subformula gets the allowance of the one that asks, shifted by so many bits.</summary>
    private readonly int narrowing;

    private Lure? lure;
    private (long Gap, int Clock) nearest;
    private ulong dice;
    private int clock;
    private long polled;
    private long allowance;
    private long deadline = long.MaxValue;

    /// <param name="limit">The steps that each outermost path quantifier may look at.</param>
    /// <param name="isThorough">Whether a subformula may take them all, so that a limit that is high enough settles everything.</param>
    public Dive(LocalGraph space, int seed, DiveOrder order, long limit, bool isThorough)
    {
        (this.space, Seed, this.order, Limit, allowance, dice) = (space, seed, order, limit, limit, (ulong)seed);
        events = space.Graph.Budget.NewArray<History>(space.Graph.Model.Events.Count);
        salt = Mix(dice);
        (looksAhead, roams) = (Below(2) == 0, Below(4) == 0);
        prelude = Below(3) == 0 ? Below((int)Math.Min(1 + (limit / 32), TimeMask)) : 0;
        hesitation = Below(2) == 0 ? 1 : 2 << Below(8);
        narrowing = isThorough ? 0 : 2 * Below(4);
    }

    public int Seed { get; }

    public long Limit { get; }

    public long Steps { get; private set; }

    /// <summary>Whether some search was broken off.</summary>
    public bool IsCut { get; set; }

    public bool IsOver => Steps > deadline;

    public int Below(int bound) => (int)(Mix(dice += 0x9E3779B97F4A7C15) % (ulong)bound);

    /// <summary>Runs a search within its part of the limit.</summary>
    public bool? Within(LocalProduct search, int state)
    {
        (long outerDeadline, long own) = (deadline, allowance);
        (deadline, allowance) = (Math.Min(deadline, Steps + own), Math.Max(own >> narrowing, Math.Min(own, LeastAllowance)));
        bool? found = search.HasRun(state, this);
        (deadline, allowance) = (outerDeadline, own);
        return found;
    }

    public void Count(int steps)
    {
        Steps += steps;
        if (Steps - polled >= StepsPerPoll)
        {
            // A step here costs several of a search that works in batches.
            space.Graph.Budget.Poll((Steps - polled) * (3 + (space.Graph.Compiled.Layout.Words / 8)));
            polled = Steps;
        }
    }

    public int FirstOf(int moves) => moves == 1 || Below(hesitation) == 0 ? 0 : moves - 1;

    public void Fire(int @event)
    {
        if (@event != Lookups.NoEvent)
        {
            events[@event].Fired = clock;
        }
    }

    /// <summary>Pushes a key for each step of an expanded state, in the order to try them. Its lowest bits are the edge.</summary>
    /// <param name="waits">Whether the automaton is putting something off.</param>
    public void Arrange(int state, bool waits, Pile<long> keys)
    {
        ReadOnlySpan<int> targets = space.Graph.Successors(state), labels = space.Graph.Events(state);
        DiveOrder now = ++clock <= prelude || (roams && waits) ? DiveOrder.Random : order == DiveOrder.Lured && !waits ? DiveOrder.Following : order;
        long gap = now == DiveOrder.Lured ? GapFrom(state) : 0;
        ulong atoms = looksAhead ? space.AtomsIn(state)[0] : 0;
        int first = keys.Count;
        for (int edge = 0; edge < targets.Length; edge++)
        {
            ref History history = ref events[labels[edge]];
            history.EnabledSince = history.Enabled < clock - 1 ? clock : history.EnabledSince;
            (history.Enabled, history.IsInitial) = (clock, history.IsInitial || clock == 1);
            ulong rank = Mix(salt + (ulong)labels[edge] + (space.Graph.Model.IsSynchronous ? (ulong)edge << 32 : 0));
            long time = now switch
            {
                DiveOrder.Finishing => (history.IsInitial ? 1L << TimeBits : 0) + (history.Fired & TimeMask),
                DiveOrder.Random => Below(TimeMask),
                DiveOrder.Following => ~history.EnabledSince & TimeMask,
                DiveOrder.Ranked => (long)(rank & TimeMask),
                DiveOrder.InTurns => history.Fired & TimeMask,
                DiveOrder.Lured => ((Math.Clamp(lure!.GapIn(space.Packed(targets[edge])) - gap, -1000, 1000) + 1000) << 10) + Below(1 << 10),
                _ => throw InternalErrorException.Unhandled(now),
            };
            time += looksAhead && space.AtomsIn(targets[edge])[0] == atoms == waits ? 2L << TimeBits : 0;
            keys.Push((((time << TieBits) + (long)(rank >> (64 - TieBits))) << EdgeBits) + edge);
        }

        if (targets.IsEmpty)
        {
            keys.Push(0);
        }

        MemoryMarshal.CreateSpan(ref keys[first], keys.Count - first).Sort();
    }

    /// <summary>Takes another lure once this one is reached, or has come no nearer for a while.</summary>
    private long GapFrom(int state)
    {
        long gap = lure?.GapIn(space.Packed(state)) ?? 0;
        nearest = gap < nearest.Gap ? (gap, clock) : nearest;
        if (gap == 0 || clock - nearest.Clock > Patience)
        {
            lure = space.LureFrom(state, Below);
            nearest = (gap = lure.GapIn(space.Packed(state)), clock);
        }

        return gap;
    }

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>When an event last fired and was last enabled, counted in the states that the dive has entered.</summary>
    private struct History
    {
        public int Fired;
        public int Enabled;
        public int EnabledSince;
        public bool IsInitial;
    }
}
