using System.Runtime.InteropServices;

namespace ExplicitCheck.Explicit;

/// <summary>
/// The roots of the open components of a depth-first search, as in Couvreur's algorithm. Each has the sum of its steps: the untils
/// that they do not put off, the fair groups that they serve, and the strong ones that they enable.
/// </summary>
internal sealed class CycleStack(BuchiAutomaton automaton, FairnessTables fairness, Budget budget)
{
    private readonly Pile<Root> roots = new(budget);

    /// <summary>For each root, the step that led to it, and then the sum of those within its component.</summary>
    private readonly Pile<ulong> sums = new(budget);

    private readonly ulong[] step = new ulong[automaton.Words + (2 * fairness.Words)];

    /// <summary>The place of the last root among the open nodes, from one.</summary>
    public int Height => roots.Top.Height;

    public void Clear() => (roots.Count, sums.Count) = (0, 0);

    /// <summary>Says that the last component has steps, or leads to some, that have not been followed.</summary>
    public void Doubt() => roots.Top.IsDoubtful = true;

    /// <param name="entry">Null for the start.</param>
    public void Push(int height, Link? entry)
    {
        if (entry is Link link)
        {
            Weigh(link);
        }

        roots.Push(new Root { Height = height });
        for (int word = 0; word < 2 * step.Length; word++)
        {
            sums.Push(word < step.Length ? step[word] : 0);
        }
    }

    /// <summary>Takes in a step back to an open node. True if the component that this makes has a fair, accepting cycle through all its steps.</summary>
    public bool Merge(int height, Link link)
    {
        Weigh(link);
        bool isDoubtful = false;
        for (; roots.Top.Height > height; sums.Count -= 2 * step.Length)
        {
            isDoubtful |= roots.Pop().IsDoubtful;
            for (int word = 0; word < step.Length; word++)
            {
                step[word] |= sums[sums.Count - step.Length + word] | sums[sums.Count - (2 * step.Length) + word];
            }
        }

        Span<ulong> sum = step.Length == 0 ? default : MemoryMarshal.CreateSpan(ref sums[sums.Count - step.Length], step.Length);
        for (int word = 0; word < step.Length; word++)
        {
            sum[word] |= step[word];
        }

        bool accepts = !sum[..automaton.Words].ContainsAnyExcept(ulong.MaxValue), starves = false;
        for (int word = 0; word < fairness.Words; word++)
        {
            ulong lacking = ~sum[automaton.Words + word];
            accepts &= (fairness.Unconditional[word] & lacking) == 0;
            starves |= (sum[automaton.Words + fairness.Words + word] & lacking) != 0;
        }

        // A part of the component might not enable the strong group that the whole starves.
        roots.Top.IsDoubtful |= isDoubtful || accepts;
        return accepts && !starves;
    }

    /// <summary>Drops the last root. True if it is certain that no run from its component is accepted.</summary>
    public bool Pop()
    {
        sums.Count -= 2 * step.Length;
        bool isDoubtful = roots.Pop().IsDoubtful;
        if (isDoubtful && roots.Count > 0)
        {
            Doubt();
        }

        return !isDoubtful;
    }

    private void Weigh(Link link)
    {
        for (int word = 0; word < automaton.Words; word++)
        {
            step[word] = ~link.Move.Postponed[word];
        }

        ReadOnlySpan<ulong> fired = fairness.ServedByEvent(link.Event);
        for (int word = 0; word < fairness.Words; word++)
        {
            step[automaton.Words + word] = fairness.ServedByState(link.Source.State)[word] | (fired.IsEmpty ? 0 : fired[word]);
            step[automaton.Words + fairness.Words + word] = fairness.EnabledIn(link.Source.State)[word] & fairness.Strong[word];
        }
    }

    private struct Root
    {
        public int Height;
        public bool IsDoubtful;
    }
}
