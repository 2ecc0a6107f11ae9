using System.Runtime.InteropServices;

namespace ExplicitCheck.Explicit;

/// <summary>
/// Expands the state that is nearest to a goal. It keeps each state as a hash and the step that led there, and walks from one to the
/// next. So it may miss states, and proves nothing by running out of them.
/// </summary>
internal sealed class BestFirst(Walker walker, Aims aims, Random random, Budget budget)
{
    private const int MostStates = 1 << 20, StepsPerChoosingEvent = 8, EffortOfState = 50;

    private readonly List<(int Parent, int Depth, Step? Step)> nodes = [];
    private readonly HashSet<ulong> seen = [];
    private readonly PriorityQueue<int, (long Distance, int Tie)> frontier = new();

    /// <summary>The nodes on the walker's way, by depth.</summary>
    private readonly List<int> path = [];
    private readonly Stack<int> ahead = [];
    private readonly List<int> events = [];

    /// <summary>Stops where any aim is met, or after so much work.</summary>
    public void Search(long[] start, Flag goal, long work)
    {
        long end = budget.Work + work;

        // On a plateau, going on from the latest state crosses it and drawing lots searches it.
        bool goesDeep = random.Next(3) > 0;
        walker.Restart(start);
        nodes.Clear();
        seen.Clear();
        frontier.Clear();
        path.Clear();
        path.Add(0);
        Add(parent: -1, step: null);
        while (!aims.IsMet && budget.Work < end && nodes.Count < MostStates && frontier.TryDequeue(out int node, out _))
        {
            GoTo(node);
            events.Clear();
            foreach (int @event in walker.State.Enabled)
            {
                for (int i = walker.Model.Events[@event].Choices.Count == 0 ? 1 : StepsPerChoosingEvent; i > 0; i--)
                {
                    events.Add(@event);
                }
            }

            random.Shuffle(CollectionsMarshal.AsSpan(events));
            foreach (int @event in events)
            {
                if (walker.StepOf(@event, random) is Step step && walker.Take(step))
                {
                    if (aims.IsMet)
                    {
                        return;
                    }

                    Add(node, step);
                    walker.TakeBack();
                }
            }
        }

        void Add(int parent, Step? step)
        {
            walker.State.Spend(EffortOfState);
            if (seen.Add(walker.State.Hash))
            {
                frontier.Enqueue(nodes.Count, (walker.State.Distance(goal), goesDeep ? -nodes.Count : random.Next()));
                nodes.Add((parent, walker.Depth, step));
            }
        }
    }

    private void GoTo(int node)
    {
        for (; nodes[node].Depth >= path.Count || path[nodes[node].Depth] != node; node = nodes[node].Parent)
        {
            ahead.Push(node);
        }

        for (; path[^1] != node; path.RemoveAt(path.Count - 1))
        {
            walker.TakeBack();
        }

        while (ahead.TryPop(out int next))
        {
            walker.Take(nodes[next].Step!);
            path.Add(next);
        }
    }
}
