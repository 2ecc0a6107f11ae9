using System.Numerics;

namespace ExplicitCheck.Por;

/// <summary>Picks the smallest stubborn set that it can find and that the spec allows, from the state alone. For one thread.</summary>
/// <param name="changing">Given if a step that changes nothing counts as disabled: see <see cref="ModelAnalysis.Changing"/>.</param>
internal abstract class Selector(ModelAnalysis analysis, CompiledModel compiled, ulong[] forbidden, Condition?[]? changing = null) : IEventSelector
{
    private readonly int[] best = new int[analysis.EventCount];

    // To word a cause may take an analysis, and the words do not depend on the state.
    private readonly Dictionary<int, Cause?> ownCauses = [];
    private readonly Dictionary<(int Event, int Culprit), Cause> rivalries = [];

    protected ModelAnalysis Analysis => analysis;

    protected StubbornSet Set { get; } = new(analysis, compiled, changing);

    /// <summary>The size of the best set so far; at first the number of enabled events.</summary>
    public int BestCount { get; protected set; }

    /// <summary>The steps that the last set was chosen from.</summary>
    public int Offered { get; private set; }

    /// <summary>The best set so far, if one has been found.</summary>
    protected ReadOnlySpan<int> Best => best.AsSpan(0, BestCount);

    public void Select(ReadOnlySpan<ulong> state, Span<ulong> events)
    {
        Offered = BestCount = Set.Enter(state, events, forbidden);
        if (Offered > 0)
        {
            Choose();
        }

        if (BestCount < Offered)
        {
            Bits.Fill(events, Best);
        }
    }

    /// <summary>What keeps each enabled event from firing early in a state that <see cref="Select"/> does not reduce.</summary>
    public IEnumerable<Cause> Causes(ReadOnlySpan<ulong> state, ReadOnlySpan<ulong> events)
    {
        Set.Enter(state, events, new ulong[events.Length]);
        ulong[] enabled = Set.Enabled.ToArray();
        return [.. enabled.Members().Select(@event => ownCauses.Remember(@event, () => CauseOf(@event)) ?? Rival(@event)).OfType<Cause>().Distinct()];
    }

    protected abstract void Choose();

    /// <summary>Why the event may not start a set; null if it may.</summary>
    protected abstract Cause? CauseOf(int @event);

    /// <summary>Adds what the spec asks for to a set that has been grown from a seed.</summary>
    protected virtual bool Complete() => true;

    protected void KeepSet()
    {
        Set.Chosen.CopyTo(best);
        BestCount = Set.Count;
    }

    /// <summary>Grows a set from each enabled seed. One that meets an earlier seed would hardly be smaller than that one's, so it is dropped.</summary>
    protected void TrySeeds(ulong[] seeds, int tooMany = int.MaxValue)
    {
        for (int word = 0; word < seeds.Length; word++)
        {
            for (ulong bits = seeds[word] & Set.Enabled[word]; bits != 0 && BestCount > 1; bits &= bits - 1)
            {
                int seed = (word << 6) + BitOperations.TrailingZeroCount(bits);
                Set.Restart(Math.Min(BestCount, tooMany));
                if (Set.Grow(seed) && Complete())
                {
                    KeepSet();
                }

                Set.Bar(seed);
            }
        }
    }

    private Cause? Rival(int @event)
    {
        Set.Restart(tooMany: 2);
        return Set.Grow(@event)
            ? null
            : rivalries.Remember((@event, Set.Culprit), () => Rivalry(analysis.Model.Events[@event], analysis.Model.Events[Set.Culprit]));
    }

    private Cause Rivalry(Event own, Event other)
    {
        if (!analysis.Dependents(own.Index).Members.Contains(other.Index))
        {
            return new Cause("C1", $"{other.FullName()} may enable a rival of {own.FullName()}");
        }

        (Event first, Event second) = own.Index < other.Index ? (own, other) : (other, own);
        return new Cause(
            "C1", $"{first.FullName()} and {second.FullName()} conflict over {Contested(first, second).Concat(Contested(second, first)).FirstOrDefault()}");
    }

    private IEnumerable<Variable> Contested(Event writer, Event user) =>
        analysis.Guards[user.Index].Reads.Concat(analysis.Effects[user.Index].Reads).Concat(analysis.Effects[user.Index].Writes)
            .Where(analysis.Effects[writer.Index].Writes.Contains);
}
