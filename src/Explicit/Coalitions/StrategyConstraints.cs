namespace ExplicitCheck.Explicit;

/// <summary>
/// What lost plays have taught, as clauses over "the member picks this there" and "this node can be reached": a step leads on
/// if it is picked, no goal of the opponents is reached, and no loop that they accept is both reached and picked.
/// More picks only allow more steps, so nothing needs to say that a member picks only one.
/// </summary>
internal sealed class StrategyConstraints(UniformStrategy candidate)
{
    /// <summary>Learning from many plays at once saves rounds; a bound keeps a huge outcome from filling the memory in one.</summary>
    private const int StepsPerRound = 1 << 16, LoopsPerRound = 1 << 8;

    private readonly Arena arena = candidate.Arena;
    private readonly ClauseSolver solver = new(candidate.Arena.Graph.Budget);
    private readonly Dictionary<Node, int> reached = [];
    private readonly Dictionary<(int Member, int Local), int[]> picked = [];
    private readonly HashSet<(Node, int Move, Node)> learnt = [];

    /// <summary>A literal that stands for one set of starting states.</summary>
    public int NewQuestion() => solver.NewVariable(preferred: false);

    /// <summary>Learns from a trial of the candidate, and changes it to one that avoids all that is learnt. False if there is none.</summary>
    /// <param name="lost">The starting states from which the trial found a run.</param>
    public bool Improve(ProductSearch trial, int[] lost, int question)
    {
        var witnesses = new WitnessSearch(trial);
        (List<Link> stem, Node end) = witnesses.Stem(lost);
        stem.ForEach(Learn);
        Forbid(end, trial, witnesses);
        Node[] starts = [stem.Count > 0 ? stem[0].Source : end, .. lost.Take(StepsPerRound).Select(state => new Node(state, BuchiAutomaton.Initial))];
        foreach (Node start in starts)
        {
            solver.Add([ClauseSolver.Not(question), Reached(start)]);
        }

        LearnMore(starts, trial, witnesses, [trial.MarkOf(end)]);
        if (!solver.Solve(question))
        {
            return false;
        }

        foreach (((int member, int local), int[] literals) in picked)
        {
            int[] picks = candidate.Repertoires.Of(member, local);
            if (!solver.IsTrue(literals[Array.BinarySearch(picks, candidate[member, local])]))
            {
                candidate[member, local] = picks[Array.FindIndex(literals, solver.IsTrue)];
            }
        }

        return true;
    }

    private void LearnMore(Node[] starts, ProductSearch trial, WitnessSearch witnesses, HashSet<int> cores)
    {
        var seen = new NodeTable(arena.Graph.Count, arena.Graph.Budget);
        var queue = new Pile<Node>(arena.Graph.Budget);
        Array.ForEach(starts, Meet);
        List<Link> links = [];
        for (int head = 0, most = learnt.Count + StepsPerRound; head < queue.Count && learnt.Count < most; head++)
        {
            arena.Graph.Budget.PollAt(head);
            int mark = trial.MarkOf(queue[head]);
            if (mark == ProductSearch.Goal || (mark <= ProductSearch.FirstCore && cores.Count < LoopsPerRound && cores.Add(mark)))
            {
                Forbid(queue[head], trial, witnesses);
            }

            foreach (Link link in mark == ProductSearch.Goal ? [] : trial.LinksOf(queue[head], links))
            {
                if (trial.MarkOf(link.Target) < ProductSearch.Dead)
                {
                    Learn(link);
                    Meet(link.Target);
                }
            }
        }

        void Meet(Node node)
        {
            if (seen[node] == 0)
            {
                seen[node] = 1;
                queue.Push(node);
            }
        }
    }

    private void Learn(Link link)
    {
        // Other picks may block a state in another way, so its repetition is learnt anew each time.
        if (learnt.Add((link.Source, link.Event, link.Target)) || link.Event == Lookups.NoEvent)
        {
            solver.Add([ClauseSolver.Not(Reached(link.Source)), .. Unpicked(link), Reached(link.Target)]);
        }
    }

    private void Forbid(Node end, ProductSearch trial, WitnessSearch witnesses) =>
        solver.Add([ClauseSolver.Not(Reached(end)), .. (trial.MarkOf(end) == ProductSearch.Goal ? [] : witnesses.LoopFrom(end)).SelectMany(Unpicked)]);

    private int Reached(Node node) => reached.Remember(node, () => solver.NewVariable(preferred: false));

    /// <summary>The denial of each pick that the step rests on. A repetition rests on the picks of all who could move.</summary>
    private IEnumerable<int> Unpicked(Link link)
    {
        int state = link.Source.State;
        for (int member = 0; member < arena.Members.Count; member++)
        {
            int local = candidate.Repertoires.ViewOf(member)[state];
            int[] picks = candidate.Repertoires.Of(member, local);
            if (picks.Length > 1 && (link.Event == Lookups.NoEvent ? arena.EnabledPicks(state, member).Any() : arena.Picks(link.Event)[member] != Arena.NoPick))
            {
                yield return ClauseSolver.Not(Picked(member, local, picks)[Array.BinarySearch(picks, candidate[member, local])]);
            }
        }
    }

    private int[] Picked(int member, int local, int[] picks) => picked.Remember((member, local), () =>
    {
        int[] literals = Array.ConvertAll(picks, pick => solver.NewVariable(preferred: pick == candidate[member, local]));
        solver.Add(literals);
        return literals;
    });
}
