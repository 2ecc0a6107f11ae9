namespace ExplicitCheck.Explicit;

/// <summary>
/// Searches the product with an automaton depth first, on the fly, and stops at the first accepting cycle or the first prefix that
/// meets the formula. What is certain stays for later dives.
/// </summary>
internal sealed class LocalProduct
{
    /// <summary>The marks of finished nodes: no run is accepted; one is; and, less its seed, that a dive could not tell. Open ones have their height.</summary>
    private const int Dead = -1, Live = -2, FirstDoubt = -3;

    private readonly LocalGraph space;
    private readonly LocalProperty property;
    private readonly NodeTable marks;
    private readonly CycleStack cycles;
    private readonly Pile<Node> open;
    private readonly Pile<Frame> path;
    private readonly Pile<long> keys;
    private readonly GraphSteps steps;
    private int doubtful;

    public LocalProduct(LocalGraph space, LocalProperty property)
    {
        Budget budget = space.Graph.Budget;
        (this.space, this.property, marks, steps) = (space, property, NodeTable.Growing(budget), new GraphSteps(space.Graph));
        (cycles, open, path, keys) = (new(property.Automaton, space.Fairness, budget), new(budget), new(budget), new(budget));
    }

    public bool HasNoRun(int state) => marks.Peek(new Node(state, BuchiAutomaton.Initial)) == Dead;

    /// <summary>Null if the dive cannot tell.</summary>
    public bool? HasRun(int state, Dive dive)
    {
        var start = new Node(state, BuchiAutomaton.Initial);
        doubtful = FirstDoubt - dive.Seed;
        if (IsNew(marks.Peek(start)))
        {
            bool isFound = Enter(start, entry: null, dive) && LooksBack();
            while (!isFound && path.Count > 0 && !dive.IsOver)
            {
                isFound = Advance(dive);
            }

            // Every open node leads to the end of the path.
            dive.IsCut |= !isFound && path.Count > 0;
            Finish(0, isFound ? Live : doubtful);
            (path.Count, keys.Count) = (0, 0);
            cycles.Clear();
        }

        return marks.Peek(start) switch { Live => true, Dead => false, _ => null };
    }

    private bool IsNew(int mark) => mark == 0 || (mark <= FirstDoubt && mark != doubtful);

    /// <summary>Takes one step, or leaves a node that has no more. True if a run is found.</summary>
    private bool Advance(Dive dive)
    {
        ref Frame frame = ref path.Top;
        if (frame.Key == keys.Count)
        {
            (frame.Key, frame.Move, frame.MovesLeft) = (frame.FirstKey, (frame.Move + 1) % frame.Moves.Length, frame.MovesLeft - 1);
        }

        if (frame.MovesLeft == 0)
        {
            keys.Count = frame.FirstKey;
            int height = marks.Peek(path.Pop().Node);
            if (cycles.Height == height)
            {
                Finish(height - 1, cycles.Pop() ? Dead : doubtful);
            }

            return false;
        }

        (Move move, int state, int edge) = (frame.Moves[frame.Move], frame.Node.State, (int)(keys[frame.Key++] & Dive.EdgeMask));
        var link = new Link(frame.Node, move, steps.Events(state).EventAt(edge), new Node(steps.Targets(state)[edge], move.Target));
        return IsNew(marks.Peek(link.Target)) && Enter(link.Target, link, dive) ? LooksBack() : Meets(link, marks.Peek(link.Target));
    }

    /// <summary>Opens a node, unless its own state settles it.</summary>
    private bool Enter(Node node, Link? entry, Dive dive)
    {
        dive.Count(1);
        Move[] moves = property.MovesOf(node, out bool isCertain);
        if (moves.Length == 0 || moves[0].Target == BuchiAutomaton.Satisfied)
        {
            marks.Grown(node) = moves.Length > 0 ? Live : isCertain ? Dead : doubtful;
            return false;
        }

        space.Expand(node.State);
        open.Push(node);
        marks.Grown(node) = open.Count;
        cycles.Push(open.Count, entry);
        if (!isCertain)
        {
            cycles.Doubt();
        }

        int first = dive.FirstOf(moves.Length);
        path.Push(new Frame { Node = node, Moves = moves, Move = first, MovesLeft = moves.Length, FirstKey = keys.Count, Key = keys.Count });
        dive.Fire(entry?.Event ?? Lookups.NoEvent);
        dive.Arrange(node.State, waits: moves[0].Postponed.AsSpan().ContainsAnyExcept(0UL), keys);
        dive.Count(keys.Count - path.Top.FirstKey);
        return true;
    }

    /// <summary>Takes the steps to known nodes before any other, so that no cycle is passed by.</summary>
    private bool LooksBack()
    {
        Node node = path.Top.Node;
        ReadOnlySpan<int> targets = steps.Targets(node.State), events = steps.Events(node.State);
        foreach (Move move in path.Top.Moves)
        {
            for (int edge = 0; edge < targets.Length; edge++)
            {
                var target = new Node(targets[edge], move.Target);
                if (marks.Peek(target) is (> 0 or Live) and int mark && Meets(new Link(node, move, events.EventAt(edge), target), mark))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool Meets(Link link, int mark)
    {
        if (mark == doubtful)
        {
            cycles.Doubt();
        }

        return mark == Live || (mark > 0 && cycles.Merge(mark, link));
    }

    private void Finish(int first, int mark)
    {
        while (open.Count > first)
        {
            marks.Grown(open.Pop()) = mark;
        }
    }

    private struct Frame
    {
        public Node Node;
        public Move[] Moves;
        public int Move;
        public int MovesLeft;
        public int FirstKey;
        public int Key;
    }
}
