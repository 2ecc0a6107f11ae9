using System.Diagnostics;

namespace ExplicitCheck.Checking;

/// <summary>
/// Paces the saving of an unreduced graph's edges. A cheap model's edges take longer to write and read than to find again, so
/// they get a second of each interval, and a resumed run finds those that the log lacks from their states.
/// </summary>
internal sealed class EdgeBacklog(GraphSearch search, EdgeBlocks edges, TimeSpan interval)
{
    private const int StatesPerWrite = 1 << 16;

    private static readonly TimeSpan TimePerInterval = TimeSpan.FromSeconds(1);

    private readonly long started = Stopwatch.GetTimestamp();
    private TimeSpan spent;
    private int savedBelow;
    private int dives;

    /// <summary>The log holds the successors of all states before this one, and the edges of all expanded states from it on.</summary>
    public int ExpandedBelow { get; set; }

    /// <summary>Call it after saving the graph's states.</summary>
    public void Write()
    {
        ExpandedBelow = Math.Max(ExpandedBelow, search.Next);
        if (dives != search.Dives)
        {
            dives = search.Dives;
            edges.Write(ExpandedBelow, search.Graph.Count);
        }

        while (savedBelow < ExpandedBelow && spent.TotalSeconds <= TimePerInterval.TotalSeconds * (Stopwatch.GetElapsedTime(started) / interval))
        {
            long before = Stopwatch.GetTimestamp();
            WriteUpTo((int)Math.Min((long)savedBelow + StatesPerWrite, ExpandedBelow));
            spent += Stopwatch.GetElapsedTime(before);
        }
    }

    public void CatchUp() => WriteUpTo(ExpandedBelow);

    /// <summary>Finds the edges that a restored graph lacks. It must be the search's first work.</summary>
    public void Recompute() => search.ExpandBelow(ExpandedBelow);

    private void WriteUpTo(int end)
    {
        edges.Write(savedBelow, end);
        savedBelow = end;
    }
}
