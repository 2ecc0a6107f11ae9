using ExplicitCheck.Explicit;
using ExplicitCheck.Models;

namespace ExplicitCheck.Por;

/// <summary>Decides, for all threads of a search, when a reduction is not worth its cost. To expand a state fully is always sound.</summary>
internal sealed class Pace(Budget budget)
{
    /// <summary>A reduction that keeps more of the steps than this reaches nearly all states by other ways.</summary>
    private const double MostKept = 0.7;

    /// <summary>It is tried again once the search has grown by this factor.</summary>
    private const int Growth = 16;

    private long restsUntil;

    public bool HasRested => Volatile.Read(ref restsUntil) > 0;

    public bool IsResting => budget.States < Volatile.Read(ref restsUntil);

    public void Judge(long offered, long kept)
    {
        if (kept > MostKept * offered)
        {
            Volatile.Write(ref restsUntil, Growth * Math.Max(budget.States, PacedSelector.Window));
        }
    }
}

/// <summary>Measures what a selector removes, and leaves it out while its <see cref="Pace"/> rests.</summary>
internal sealed class PacedSelector(IEventSelector selector, Pace pace) : IEventSelector
{
    /// <summary>The states that a judgement rests on.</summary>
    public const int Window = 4096;

    private int states;
    private long offered;
    private long kept;

    public bool IsIdle => pace.IsResting;

    public void Select(ReadOnlySpan<ulong> state, Span<ulong> events)
    {
        if (IsIdle)
        {
            return;
        }

        int enabled = Bits.Count(events);
        selector.Select(state, events);

        // A state with one step says nothing about the reduction.
        if (enabled > 1)
        {
            offered += enabled;
            kept += Bits.Count(events);
        }

        if (++states == Window)
        {
            pace.Judge(offered, kept);
            (states, offered, kept) = (0, 0, 0);
        }
    }
}
