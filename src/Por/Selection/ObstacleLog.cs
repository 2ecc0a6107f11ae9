namespace ExplicitCheck.Por;

/// <summary>Counts why states were expanded fully. Safe on any thread.</summary>
internal sealed class ObstacleLog(Budget budget)
{
    private const int MostListed = 10;

    private readonly Dictionary<Cause, long> counts = [];

    public IReadOnlyList<Obstacle> Commonest
    {
        get
        {
            lock (counts)
            {
                return [.. counts.Select(count => new Obstacle(count.Key.Condition, count.Key.Text, count.Value))
                    .OrderByDescending(obstacle => obstacle.States).ThenBy(obstacle => obstacle.Cause, StringComparer.Ordinal).Take(MostListed)];
            }
        }
    }

    public void Add(Cause cause)
    {
        lock (counts)
        {
            counts[cause] = counts.GetValueOrDefault(cause) + 1;
        }
    }

    public IEventSelector Watch(Selector selector) => new Watcher(this, selector, budget);

    private sealed class Watcher(ObstacleLog log, Selector selector, Budget budget) : IEventSelector
    {
        public void Select(ReadOnlySpan<ulong> state, Span<ulong> events)
        {
            // The searches poll by the thousand states, which is too seldom at this price.
            budget.Poll();
            int enabled = Bits.Count(events);
            selector.Select(state, events);
            if (enabled > 1 && Bits.Count(events) == enabled)
            {
                foreach (Cause cause in selector.Causes(state, events))
                {
                    log.Add(cause);
                }
            }
        }
    }
}
