namespace ExplicitCheck.Tests.Reference;

/// <summary>
/// The textbook tableau (Clarke, Grumberg and Hamaguchi). A node is a state with a guess at each elementary formula:
/// <c>X f</c>, and <c>X (f U g)</c> for each until. Fair nodes are found by pruning to a fixpoint (Kesten, Pnueli and
/// Raviv), so that there is neither an automaton nor a search for components, as there is in the product.
/// </summary>
internal sealed class Tableau
{
    private readonly FairRuns runs;
    private readonly PathFormula formula;
    private readonly List<PathFormula> elementary = [];
    private readonly int guesses;

    /// <summary>For each node, the only guess that is right one step before it.</summary>
    private readonly int[] guessBefore;

    public Tableau(FairRuns runs, PathFormula formula)
    {
        (this.runs, this.formula) = (runs, formula);
        Collect(formula);
        guesses = checked((int)Math.Pow(2, elementary.Count));
        guessBefore = new int[checked(runs.Space.Count * guesses)];
        for (int i = 0; i < elementary.Count; i++)
        {
            PathFormula promised = elementary[i] is PathFormula.Next next ? next.Operand : elementary[i];
            for (int node = 0; node < guessBefore.Length; node++)
            {
                guessBefore[node] |= Holds(promised, node) ? 1 << i : 0;
            }
        }
    }

    public bool[] StatesWithARun()
    {
        bool[] fair = Reaching(FairCore(), within: Nodes(_ => true));
        return runs.Space.Where(state => Enumerable.Range(state * guesses, guesses).Any(node => fair[node] && Holds(formula, node)));
    }

    /// <summary>The largest set in which each node can go on to meet every demand that applies to it. It holds all fair cycles.</summary>
    private bool[] FairCore()
    {
        List<Demand> demands = [.. Demands()];
        bool[] core = Nodes(_ => true), before;
        do
        {
            before = core;
            foreach (Demand demand in demands)
            {
                bool[] within = core, served = Reaching(Sources(demand, within), within);
                core = Nodes(node => within[node] && (served[node] || !demand.AppliesTo(node)));
            }
        }
        while (!core.AsSpan().SequenceEqual(before));
        return core;
    }

    private IEnumerable<Demand> Demands()
    {
        yield return new Demand(_ => true, (_, _) => true);
        foreach (PathFormula.Until until in elementary.OfType<PathFormula.Until>())
        {
            bool[] settled = Nodes(node => !Holds(until, node) || Holds(until.Right, node));
            yield return new Demand(_ => true, (node, _) => settled[node]);
        }

        foreach (bool[] states in runs.Justice)
        {
            yield return new Demand(_ => true, (node, _) => states[node / guesses]);
        }

        foreach ((HashSet<int> events, bool isStrong) in runs.Groups)
        {
            bool[] enabled = runs.Space.Where(state => runs.Space.Outgoing[state].Exists(move => events.Contains(move.Event)));
            yield return isStrong
                ? new Demand(node => enabled[node / guesses], (_, @event) => events.Contains(@event))
                : new Demand(_ => true, (node, @event) => events.Contains(@event) || !enabled[node / guesses]);
        }
    }

    /// <summary>The nodes with a step that meets the demand and stays within the set.</summary>
    private bool[] Sources(Demand demand, bool[] within)
    {
        bool[] sources = new bool[within.Length];
        for (int target = 0; target < within.Length; target++)
        {
            if (within[target])
            {
                foreach (Move move in runs.Space.Incoming[target / guesses])
                {
                    int source = (move.State * guesses) + guessBefore[target];
                    sources[source] |= within[source] && demand.IsMetBy(source, move.Event);
                }
            }
        }

        return sources;
    }

    private bool[] Reaching(bool[] goal, bool[] within)
    {
        bool[] reaching = [.. goal];
        var pending = new Stack<int>(Enumerable.Range(0, goal.Length).Where(node => goal[node]));
        while (pending.TryPop(out int target))
        {
            foreach (Move move in runs.Space.Incoming[target / guesses])
            {
                int source = (move.State * guesses) + guessBefore[target];
                if (within[source] && !reaching[source])
                {
                    reaching[source] = true;
                    pending.Push(source);
                }
            }
        }

        return reaching;
    }

    private bool[] Nodes(Func<int, bool> condition) => [.. Enumerable.Range(0, guessBefore.Length).Select(condition)];

    private bool Holds(PathFormula part, int node) => part switch
    {
        PathFormula.Now now => now.States[node / guesses],
        PathFormula.Not not => !Holds(not.Operand, node),
        PathFormula.And and => Holds(and.Left, node) && Holds(and.Right, node),
        PathFormula.Until until => Holds(until.Right, node) || (Holds(until.Left, node) && IsGuessed(until, node)),
        _ => IsGuessed(part, node),
    };

    private bool IsGuessed(PathFormula part, int node) => (node >> elementary.IndexOf(part) & 1) != 0;

    private void Collect(PathFormula part)
    {
        PathFormula[] operands = part switch
        {
            PathFormula.Not not => [not.Operand],
            PathFormula.And and => [and.Left, and.Right],
            PathFormula.Next next => [next.Operand],
            PathFormula.Until until => [until.Left, until.Right],
            _ => [],
        };
        Array.ForEach(operands, Collect);
        if (part is PathFormula.Next or PathFormula.Until && !elementary.Contains(part))
        {
            elementary.Add(part);
        }
    }

    /// <summary>A run that is infinitely often at a node to which it applies takes infinitely many steps that meet it.</summary>
    /// <param name="IsMetBy">Takes a step's source and its event.</param>
    private sealed record Demand(Func<int, bool> AppliesTo, Func<int, int, bool> IsMetBy);
}
