namespace ExplicitCheck.Por;

/// <summary>Decides, for all threads of a search, when a reduction is not worth its cost. To expand a state fully is always sound.</summary>
internal sealed class Pace(Budget budget)
{
    /// <summary>A reduction that keeps more of the steps than this reaches nearly all states by other ways.</summary>
    private const double MostKept = 0.7;

    /// <summary>But a state from which no goal can be reached spares the search all that lies behind it, so this share of such states pays.</summary>
    private const double FewestDeadEnds = 0.04;

    /// <summary>It is tried again once the search has grown by this factor.</summary>
    private const int Growth = 16;

    /// <summary>The states that a judgement rests on, from all threads together.</summary>
    private const int Window = 4096;

    private readonly Lock gate = new();
    private long restsUntil;
    private Sample window;

    public bool HasRested => Volatile.Read(ref restsUntil) > 0;

    public bool IsResting => budget.States < Volatile.Read(ref restsUntil);

    /// <summary>Begins again, for a search that counts its states in this budget.</summary>
    public void Start(Budget own) => (budget, restsUntil, window) = (own, 0, default);

    public void Add(Sample sample)
    {
        lock (gate)
        {
            window = new Sample(window.States + sample.States, window.Offered + sample.Offered, window.Kept + sample.Kept, window.DeadEnds + sample.DeadEnds);
            if (window.States < Window)
            {
                return;
            }

            if (window.Kept > MostKept * window.Offered && window.DeadEnds < FewestDeadEnds * window.States)
            {
                Volatile.Write(ref restsUntil, Growth * Math.Max(budget.States, Window));
            }

            window = default;
        }
    }

    /// <summary>The steps that were enabled in so many states, those that the reduction kept, and the states in which it kept none.</summary>
    public readonly record struct Sample(int States, long Offered, long Kept, int DeadEnds);
}

/// <summary>Measures what a selector removes, and leaves it out while its <see cref="Pace"/> rests.</summary>
internal sealed class PacedSelector(Selector selector, Pace pace) : IEventSelector
{
    private const int SampleStates = 256;

    private int states;
    private int deadEnds;
    private long offered;
    private long kept;

    public bool IsIdle => pace.IsResting;

    public void Select(ReadOnlySpan<ulong> state, Span<ulong> events)
    {
        if (IsIdle)
        {
            return;
        }

        selector.Select(state, events);

        // A state with one step says nothing about the reduction.
        if (selector.Offered > 1)
        {
            offered += selector.Offered;
            kept += selector.BestCount;
        }

        deadEnds += selector is { Offered: > 0, BestCount: 0 } ? 1 : 0;
        if (++states == SampleStates)
        {
            pace.Add(new Pace.Sample(states, offered, kept, deadEnds));
            (states, offered, kept, deadEnds) = (0, 0, 0, 0);
        }
    }
}
