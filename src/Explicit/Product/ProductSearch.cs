using System.Runtime.CompilerServices;

namespace ExplicitCheck.Explicit;

/// <summary>
/// Finds the states from which a fair run satisfies a path formula, by the strongly connected components of the graph's product
/// with an automaton (the path-based algorithm, on stacks of its own). A node is visited once, however many states are asked about.
/// A pending state has no steps, so what is found on a part of a graph is true of the whole.
/// </summary>
internal sealed class ProductSearch
{
    /// <summary>
    /// The marks of finished nodes: no run is accepted; one is; the formula is met here already; and, from <see cref="FirstCore"/>
    /// down, the number of a component that is accepting as a whole. An open node is marked with its height on the stack.
    /// </summary>
    public const int Dead = -1, Live = -2, Goal = -3, FirstCore = -4;

    private readonly PathProperty property;
    private readonly Func<int, bool>? startsFairRun;
    private readonly NodeTable marks;
    private readonly Pile<Node> open;
    private readonly Pile<Frame> path;
    private readonly Pile<Root> roots;
    private readonly Ledger ledger;
    private readonly HashSet<int> phasesInside = [];
    private int nextCore = FirstCore;
    private int work;

    /// <param name="startsFairRun">Null if every state does.</param>
    public ProductSearch(PathProperty property, ISteps steps, FairnessTables fairness, Func<int, bool>? startsFairRun = null)
    {
        StateGraph graph = property.Graph;
        (this.property, Graph, Steps, Fairness, this.startsFairRun) = (property, graph, steps, fairness, startsFairRun);
        marks = new NodeTable(graph.Count, graph.Budget);
        (open, path, roots) = (new(graph.Budget), new(graph.Budget), new(graph.Budget));
        ledger = new Ledger(Automaton, fairness);
    }

    public StateGraph Graph { get; }

    public ISteps Steps { get; }

    public BuchiAutomaton Automaton => property.Automaton;

    public FairnessTables Fairness { get; }

    /// <summary>Whether a finite run has been seen to meet the formula.</summary>
    public bool HasGoal { get; private set; }

    public bool HasRun(int state)
    {
        var start = new Node(state, BuchiAutomaton.Initial);
        if (marks[start] == 0)
        {
            Search(start);
        }

        return marks[start] != Dead;
    }

    /// <summary>
    /// Settles every state, the last first. Most edges of a breadth-first graph lead to later states, so each search is then shallow
    /// and the edges are read in the order in which they lie, which is several times as fast as one deep search.
    /// </summary>
    public ProductSearch Swept()
    {
        for (int state = Graph.Count - 1; state >= 0; state--)
        {
            HasRun(state);
        }

        return this;
    }

    public int MarkOf(Node node) => marks[node];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Move[] MovesOf(Node node) => property.MovesOf(node);

    /// <summary>Fills the list with the node's steps.</summary>
    public List<Link> LinksOf(Node node, List<Link> links)
    {
        links.Clear();
        ReadOnlySpan<int> targets = Steps.Targets(node.State), events = Steps.Events(node.State);
        foreach (Move move in MovesOf(node))
        {
            for (int edge = 0; edge < targets.Length; edge++)
            {
                links.Add(new Link(node, move, events.EventAt(edge), new Node(targets[edge], move.Target)));
            }
        }

        return links;
    }

    private void Search(Node start)
    {
        int depth = path.Count;
        Enter(start, ref marks[start]);
        while (path.Count > depth)
        {
            Graph.Budget.PollAt(work++);
            if (Descend(ref path.Top))
            {
                continue;
            }

            Node node = path.Pop().Node;
            if (roots.Top.Height == marks[node] && Close(roots.Pop()) && path.Count > depth)
            {
                roots.Top.IsLive = true;
            }
        }
    }

    /// <summary>Follows edges until one leads to a new node. False once all are done.</summary>
    private bool Descend(ref Frame frame)
    {
        ReadOnlySpan<int> targets = Steps.Targets(frame.Node.State);
        Move[] moves = MovesOf(frame.Node);
        for (; frame.Move < moves.Length; frame.Move++, frame.Edge = 0)
        {
            int phase = moves[frame.Move].Target;
            int[]?[] row = marks.Row(phase);
            for (int edge = frame.Edge; edge < targets.Length; edge++)
            {
                ref int mark = ref marks.At(row, targets[edge]);
                if (mark == 0)
                {
                    frame.Edge = edge + 1;
                    if (Enter(new Node(targets[edge], phase), ref mark))
                    {
                        return true;
                    }
                }

                if (mark > 0)
                {
                    MergeDownTo(mark);
                }
                else if (mark != Dead)
                {
                    roots.Top.IsLive = true;
                }
            }
        }

        return false;
    }

    /// <summary>Opens a node, unless its own state settles it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Enter(Node node, ref int mark)
    {
        Move[] moves = MovesOf(node);
        if (moves.Length == 0 || moves[0].Target == BuchiAutomaton.Satisfied)
        {
            mark = moves.Length > 0 && startsFairRun?.Invoke(node.State) != false ? Goal : Dead;
            HasGoal |= mark == Goal;
            return false;
        }

        open.Push(node);
        mark = open.Count;
        roots.Push(new Root { Height = mark });
        path.Push(new Frame { Node = node });
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MergeDownTo(int height)
    {
        bool isLive = false;
        while (roots.Top.Height > height)
        {
            isLive |= roots.Pop().IsLive;
        }

        ref Root root = ref roots.Top;
        root.IsLive |= isLive;
        root.HasCycle = true;
    }

    /// <summary>Marks the nodes of a finished component. True if a run from them is accepted.</summary>
    private bool Close(Root root)
    {
        int first = root.Height - 1, end = open.Count, mark = root.IsLive ? Live : Dead;
        if (root.HasCycle && MayAccept(first))
        {
            Tally(first);
            if (ledger.IsSettled)
            {
                mark = nextCore--;
            }
            else if (ledger.OwesOnlyStrongGroups && HasFairPart(first))
            {
                mark = Live;
            }
        }

        for (int i = first; i < end; i++)
        {
            ref int own = ref marks[open[i]];
            own = own <= FirstCore ? own : mark;
        }

        open.Count = first;
        return mark != Dead;
    }

    /// <summary>Rules out most components by their moves alone, without a second look at their edges.</summary>
    private bool MayAccept(int first)
    {
        phasesInside.Clear();
        for (int i = first, last = -1; i < open.Count; last = open[i++].Phase)
        {
            if (open[i].Phase != last)
            {
                phasesInside.Add(open[i].Phase);
            }
        }

        ledger.Reset();
        Move[]? seen = null;
        for (int i = first; i < open.Count && ledger.Postpones; i++)
        {
            Move[] moves = MovesOf(open[i]);
            foreach (Move move in moves == seen ? [] : moves)
            {
                if (phasesInside.Contains(move.Target))
                {
                    ledger.Take(move);
                }
            }

            seen = moves;
        }

        return !ledger.Postpones;
    }

    /// <summary>Enters the steps within the component in the ledger.</summary>
    private void Tally(int first)
    {
        ledger.Reset();
        for (int i = first; i < open.Count && (Fairness.HasStrong || !ledger.IsSettled); i++)
        {
            Graph.Budget.PollAt(work++);
            int state = open[i].State;
            ledger.Visit(state);
            ReadOnlySpan<int> targets = Steps.Targets(state), events = Steps.Events(state);
            foreach (Move move in MovesOf(open[i]))
            {
                int[]?[] row = marks.Row(move.Target);
                for (int edge = 0; edge < targets.Length; edge++)
                {
                    if (marks.At(row, targets[edge]) > first)
                    {
                        ledger.Take(move);
                        ledger.Fire(events.EventAt(edge));
                    }
                }
            }
        }
    }

    /// <summary>
    /// Searches the component again without the states that enable a starved strong group. Each edge out of it ends at a finished
    /// node, so that search stays inside; and each level of nesting is rid of one more group.
    /// </summary>
    private bool HasFairPart(int first)
    {
        int end = open.Count, coreBefore = nextCore;
        for (int i = first; i < end; i++)
        {
            Graph.Budget.PollAt(work++);
            marks[open[i]] = ledger.IsProvokedBy(open[i].State) ? Dead : 0;
        }

        for (int i = first; i < end; i++)
        {
            if (marks[open[i]] == 0)
            {
                Search(open[i]);
            }
        }

        return nextCore != coreBefore;
    }

    private struct Frame
    {
        public Node Node;
        public int Move;
        public int Edge;
    }

    /// <summary>The first node of a component that is still open.</summary>
    private struct Root
    {
        public int Height;
        public bool HasCycle;
        public bool IsLive;
    }
}
