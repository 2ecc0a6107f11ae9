namespace ExplicitCheck.Checking;

/// <summary>
/// Which labels follow which on the branches of a state graph, found without listing them. A branch starts in the initial state
/// and ends with the step that returns to a state already on it.
/// </summary>
/// <remarks>
/// Two steps are neighbours on some branch unless the first one's target dominates its source. A later step needs two disjoint
/// paths, a head up to the first step and a tail from it, which is NP-complete in general. So shortest heads are tried first,
/// which find nearly all pairs, and a branching search settles the rest exactly.
/// </remarks>
internal sealed class BranchOrder
{
    private readonly StateGraph graph;
    private readonly IReadOnlyList<int> labels;
    private readonly Dictionary<int, int[]> eventsOf;
    private readonly Dominators dominators;
    private readonly Detours heads, tails;

    /// <param name="labels">The label of each event; negative for none.</param>
    public BranchOrder(StateGraph graph, IReadOnlyList<int> labels)
    {
        (this.graph, this.labels, dominators) = (graph, labels, new Dominators(graph));
        eventsOf = labels.Index().GroupBy(label => label.Item, label => label.Index).ToDictionary(events => events.Key, events => events.ToArray());
        graph.Budget.Require((40L * graph.Count) + (32 * graph.Transitions));
        (heads, tails) = (new Detours(graph), new Detours(graph));
    }

    /// <summary>The pairs of labels that some branch has side by side.</summary>
    public HashSet<(int First, int Second)> Neighbours() =>
        [.. OpenMoves().SelectMany(move => graph.Events(move.Target).ToArray().Where(next => labels[next] >= 0).Select(next => (move.Label, labels[next])))];

    /// <summary>The pairs of a first and a second label that some branch has in this order, with at least one step between them.</summary>
    public HashSet<(int First, int Second)> Distant(IReadOnlyCollection<int> firsts, IReadOnlyCollection<int> seconds)
    {
        ILookup<int, Move> moves = OpenMoves().ToLookup(move => move.Label);
        Dictionary<int, bool[]> reaching = Reaching(seconds);
        HashSet<(int, int)> pairs = [];
        foreach (int first in firsts)
        {
            HashSet<int> open = [.. seconds];
            HashSet<int> Possible(Move move) => [.. open.Where(second => reaching[second][move.Target])];
            foreach (Move move in moves[first])
            {
                open.ExceptWith(AfterAvoiding(move, dominators.ShortestPathTo(move.Source), Possible(move)));
            }

            foreach (Move move in moves[first])
            {
                open.ExceptWith(AfterAvoiding(move, dominators.Of(move.Source), Possible(move)).Where(second => Follows(move, second)));
            }

            pairs.UnionWith(seconds.Except(open).Select(second => (first, second)));
        }

        return pairs;
    }

    /// <summary>The labelled steps after which some branch goes on.</summary>
    private IEnumerable<Move> OpenMoves()
    {
        for (int source = 0; source < graph.Count; source++)
        {
            graph.Budget.Poll();
            for (int i = 0; i < graph.Successors(source).Length; i++)
            {
                var move = new Move(source, labels[graph.Events(source)[i]], graph.Successors(source)[i]);
                if (move.Label >= 0 && !dominators.Dominates(move.Target, source))
                {
                    yield return move;
                }
            }
        }
    }

    private bool Offers(int state, int label) => graph.Events(state).ContainsAny(eventsOf[label]);

    /// <summary>For each label, the states with a step to one from which it can come without a return to the initial state.</summary>
    private Dictionary<int, bool[]> Reaching(IReadOnlyCollection<int> wanted)
    {
        var sources = new Adjacency(graph.Count, graph.Count, graph.Successors, graph.Budget);
        return wanted.ToDictionary(label => label, label =>
        {
            graph.Budget.Poll();
            bool[] reaches = graph.Budget.NewArray<bool>(graph.Count);
            Stack<int> pending = new(Enumerable.Range(1, graph.Count - 1).Where(state => Offers(state, label)));
            while (pending.TryPop(out int state))
            {
                foreach (int source in sources[state])
                {
                    if (source != 0 && !reaches[source])
                    {
                        reaches[source] = true;
                        pending.Push(source);
                    }
                }
            }

            return reaches;
        });
    }

    /// <summary>Those of the wanted labels that end some tail which keeps out of the given states.</summary>
    private int[] AfterAvoiding(Move move, IEnumerable<int> avoided, HashSet<int> wanted)
    {
        if (wanted.Count == 0)
        {
            return [];
        }

        int[] all = [.. wanted];
        tails.Ban(avoided);
        if (!tails.IsBanned(move.Target))
        {
            tails.Path(move.Target, state =>
            {
                foreach (int @event in graph.Events(state))
                {
                    wanted.Remove(labels[@event]);
                }

                return wanted.Count == 0;
            });
        }

        tails.LiftTo(0);
        return [.. all.Except(wanted)];
    }

    private bool Follows(Move move, int label)
    {
        heads.Ban(move.Target);
        tails.Ban(dominators.Of(move.Source));
        bool follows = move.Source == 0 || Separate(move, state => Offers(state, label));
        heads.LiftTo(0);
        tails.LiftTo(0);
        return follows;
    }

    /// <summary>Whether a head and a tail that keep to the bans can be disjoint. It may leave further bans behind.</summary>
    private bool Separate(Move move, Predicate<int> endsTail)
    {
        bool EndsHead(int state) => state == move.Source;
        while (heads.Path(0, EndsHead) is { } head && tails.Path(move.Target, endsTail) is { } tail)
        {
            if (HasRoom(tails, head, move.Target, endsTail) || HasRoom(heads, tail, 0, EndsHead))
            {
                return true;
            }

            // What one path cannot avoid, the other must.
            List<int> headNeeds = heads.Unavoidable(head, EndsHead), tailNeeds = tails.Unavoidable(tail, endsTail);
            tails.Ban(headNeeds);
            heads.Ban(tailNeeds);
            if (head.Exists(heads.IsBanned) || tail.Exists(tails.IsBanned))
            {
                continue;
            }

            // One of the two must give up a state in which they meet.
            var (meeting, headMark, tailMark) = (tail.Intersect(head).First(), heads.Mark, tails.Mark);
            heads.Ban(meeting);
            if (Separate(move, endsTail))
            {
                return true;
            }

            heads.LiftTo(headMark);
            tails.LiftTo(tailMark);
            tails.Ban(meeting);
        }

        return false;
    }

    private static bool HasRoom(Detours detours, List<int> other, int start, Predicate<int> isGoal)
    {
        int mark = detours.Mark;
        detours.Ban(other);
        bool hasRoom = detours.Path(start, isGoal) is not null;
        detours.LiftTo(mark);
        return hasRoom;
    }

    private readonly record struct Move(int Source, int Label, int Target);
}
