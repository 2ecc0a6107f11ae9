namespace ExplicitCheck.Explicit;

/// <summary>
/// Shares out a range so that each thread walks through long stretches of it, since neighbouring states share many successors.
/// A thread that has finished its stretch takes the second half of the longest one that is left.
/// </summary>
internal sealed class Stretches
{
    private readonly Lock turn = new();
    private readonly long[] starts;
    private readonly long[] ends;
    private readonly int step;

    public Stretches(int workers, long start, long end, int step)
    {
        (starts, ends, this.step) = (new long[workers], new long[workers], step);
        for (int worker = 0; worker < workers; worker++)
        {
            (starts[worker], ends[worker]) = (start + ((end - start) * worker / workers), start + ((end - start) * (worker + 1) / workers));
        }
    }

    /// <summary>The thread's next step. False if nothing is left for anyone.</summary>
    public bool TryTake(int worker, out long from, out long to)
    {
        lock (turn)
        {
            if (starts[worker] == ends[worker])
            {
                Steal(worker);
            }

            from = starts[worker];
            starts[worker] = to = Math.Min(from + step, ends[worker]);
            return from < to;
        }
    }

    /// <summary>Hands out nothing more.</summary>
    public void Abandon()
    {
        lock (turn)
        {
            ends.CopyTo(starts, 0);
        }
    }

    private void Steal(int thief)
    {
        int longest = 0;
        for (int worker = 1; worker < starts.Length; worker++)
        {
            longest = ends[worker] - starts[worker] > ends[longest] - starts[longest] ? worker : longest;
        }

        long end = ends[longest], middle = starts[longest] + ((end - starts[longest]) / 2);
        ends[longest] = middle;
        (starts[thief], ends[thief]) = (middle, end);
    }
}
