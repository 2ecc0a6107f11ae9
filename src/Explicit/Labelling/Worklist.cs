namespace ExplicitCheck.Explicit;

/// <summary>
/// Solves a block of least fixpoints in time linear in the edges (Cleaveland and Steffen): each subformula is a gate, and each
/// gate turns true at most once in each state. A greatest fixpoint is false where its dual, a least one, is true.
/// </summary>
internal sealed class Worklist
{
    private readonly Labeller labeller;
    private readonly StateGraph graph;
    private readonly List<Gate> gates = [];
    private readonly Pile<(int Gate, int State)> pending;

    private Worklist(Labeller labeller) => (this.labeller, graph, pending) = (labeller, labeller.Graph, new(labeller.Graph.Budget));

    private enum GateKind
    {
        Given,
        Any,
        All,
        SomeNext,
        AllNext,
        SomeAlike,
        AllAlike,

        /// <summary>The coalition can force a step into the input.</summary>
        Forced,

        /// <summary>The coalition cannot keep a step out of the input.</summary>
        Unavoidable,
    }

    /// <summary>Where the formula has the truth value. Null if fixpoints alternate in it, or a variable stands in a path formula beyond CTL.</summary>
    public static StateSet? Solve(Labeller labeller, Fixpoint formula, bool truth)
    {
        var worklist = new Worklist(labeller);
        return worklist.Bind(formula, truth, ImmutableDictionary<string, Gate>.Empty) is Gate root ? worklist.Propagate(root) : null;
    }

    private Gate? Bind(Fixpoint formula, bool truth, ImmutableDictionary<string, Gate> bound)
    {
        Gate gate = Add(GateKind.Any, [])!;
        return Connect(gate, [Build(formula.Body, truth, bound.SetItem(formula.Variable, gate))]);
    }

    private Gate? Build(Formula formula, bool truth, ImmutableDictionary<string, Gate> bound)
    {
        if (!formula.FreeVariables().Any(bound.ContainsKey))
        {
            return Given(labeller.Surely(formula, truth));
        }

        Gate? Of(Formula operand) => operand.IsStateFormula() ? Build(operand, truth, bound) : null;
        switch (formula)
        {
            case FixpointVariable variable:
                return bound[variable.Name];
            case Negation negation:
                return Build(negation.Operand, !truth, bound);
            case Conjunction or Disjunction:
                return Add(truth == formula is Conjunction ? GateKind.All : GateKind.Any, [.. formula.Children.Select(Of)]);
            case Fixpoint fixpoint when fixpoint.IsLeast == truth:
                return Bind(fixpoint, truth, bound);
            case Knowledge knowledge:
                Gate? fact = Of(knowledge.Operand);
                IEnumerable<Gate?> views =
                    labeller.Structure.LookAlikes.For(knowledge).Select(view => Add(truth ? GateKind.AllAlike : GateKind.SomeAlike, [fact], view));
                return Add(truth ? GateKind.All : GateKind.Any, [.. views]);
            case Quantified { Path: Next next } quantified:
                return Step(quantified.IsUniversal == truth, Of(next.Operand));
            case Quantified { Path: Until or Release } quantified when truth == quantified.Path is Until:
                return Unfold(quantified.IsUniversal == truth, Of(quantified.Path.Children[0]), Of(quantified.Path.Children[1]));
            case Coalition { IsUniform: true }:
                return null;
            case Coalition { Path: Next next } coalition:
                return Add(truth ? GateKind.Forced : GateKind.Unavoidable, [Of(next.Operand)], arena: labeller.ArenaOf(coalition.Agents));
            case Coalition coalition:
                return Build(PerfectInformation.AsFixpoint(coalition), truth, bound);
            default:
                return null;
        }
    }

    /// <summary>AX or EX, over the successors that start a fair run.</summary>
    private Gate? Step(bool isUniversal, Gate? operand) => isUniversal
        ? Add(GateKind.AllNext, [labeller.Fairness.HasJustice ? Add(GateKind.Any, [operand, Given(labeller.FairStates.Complement())]) : operand])
        : Add(GateKind.SomeNext, [Fair(operand)]);

    private Gate? Fair(Gate? operand) => labeller.Fairness.HasJustice ? Add(GateKind.All, [operand, Given(labeller.FairStates)]) : operand;

    /// <summary>An until as the least fixpoint that it is. Under fairness the universal one is not.</summary>
    private Gate? Unfold(bool isUniversal, Gate? left, Gate? right)
    {
        Gate gate = Add(GateKind.Any, [])!;
        return isUniversal && labeller.Fairness.Words > 0 ? null : Connect(gate, [Fair(right), Add(GateKind.All, [left, Step(isUniversal, gate)])]);
    }

    private Gate Given(StateSet states)
    {
        gates.Add(new Gate(gates.Count, GateKind.Given, states));
        return gates[^1];
    }

    private Gate? Add(GateKind kind, Gate?[] inputs, Partition? view = null, Arena? arena = null)
    {
        gates.Add(new Gate(gates.Count, kind, StateSet.None(graph)) { View = view, Arena = arena });
        return Connect(gates[^1], inputs);
    }

    private static Gate? Connect(Gate gate, Gate?[] inputs)
    {
        gate.Inputs = [.. inputs.OfType<Gate>()];
        Array.ForEach(gate.Inputs, input => input.Outputs.Add(gate));
        return gate.Inputs.Length == inputs.Length ? gate : null;
    }

    private StateSet Propagate(Gate root)
    {
        foreach (Gate gate in gates)
        {
            gate.Counts = graph.Budget.NewArray<int>(gate.Kind == GateKind.AllNext ? graph.Count : gate.View?.Count ?? 0);
            for (int state = 0; gate.Kind == GateKind.AllNext && state < graph.Count; state++)
            {
                gate.Counts[state] = -graph.Successors(state).Length;
            }
        }

        int steps = 0;
        foreach (Gate gate in gates)
        {
            // An empty conjunction is true, and a conjunction with an open input learns of the given ones through that input.
            bool isSource = gate is { Kind: GateKind.All, Inputs: [] }
                || (gate.Kind == GateKind.Given && gate.Outputs.Exists(output => !output.WaitsForOpenInput));
            StateSet? seeds = !isSource ? null : gate.Kind == GateKind.Given ? gate.States : StateSet.All(graph);
            for (int seed = seeds?.Next(0) ?? -1; seed >= 0; seed = seeds!.Next(seed + 1))
            {
                gate.States.Add(seed);
                for (pending.Push((gate.Number, seed)); pending.Count > 0;)
                {
                    graph.Budget.PollAt(steps++);
                    (int number, int state) = pending.Pop();
                    foreach (Gate output in gates[number].Outputs)
                    {
                        Notify(output, state);
                    }
                }
            }
        }

        return root.States;
    }

    /// <summary>Tells a gate that one of its inputs has turned true in a state.</summary>
    private void Notify(Gate gate, int state)
    {
        switch (gate.Kind)
        {
            case GateKind.Any:
            case GateKind.All when gate.HasAllInputs(state):
                Raise(gate, state);
                break;
            case GateKind.SomeAlike or GateKind.AllAlike:
                ReadOnlySpan<int> alike = gate.View!.Members(gate.View[state]);
                if (++gate.Counts[gate.View[state]] == (gate.Kind == GateKind.SomeAlike ? 1 : alike.Length))
                {
                    foreach (int member in alike)
                    {
                        Raise(gate, member);
                    }
                }

                break;
            case not GateKind.All:
                NotifyPredecessors(gate, state);
                break;
        }
    }

    private void NotifyPredecessors(Gate gate, int state)
    {
        foreach (int source in labeller.Structure.Predecessors[state])
        {
            if (!gate.States[source] && IsMet(gate, source))
            {
                Raise(gate, source);
            }
        }

        // Members whose choices block each other make a state repeat, with no edge to show it.
        if (gate.Arena is not null && !gate.States[state] && IsMet(gate, state))
        {
            Raise(gate, state);
        }
    }

    private static bool IsMet(Gate gate, int source) => gate.Kind switch
    {
        GateKind.SomeNext => true,
        GateKind.AllNext => ++gate.Counts[source] >= 0,
        GateKind.Forced => gate.Arena!.CanForce(source, gate.Inputs[0].States, inside: true),
        GateKind.Unavoidable => !gate.Arena!.CanForce(source, gate.Inputs[0].States, inside: false),
        _ => throw InternalErrorException.Unhandled(gate.Kind),
    };

    private void Raise(Gate gate, int state)
    {
        if (gate.States.Add(state))
        {
            pending.Push((gate.Number, state));
        }
    }

    private sealed class Gate(int number, GateKind kind, StateSet states)
    {
        public int Number => number;

        public GateKind Kind => kind;

        /// <summary>Where it is true so far.</summary>
        public StateSet States => states;

        public Partition? View { get; init; }

        public Arena? Arena { get; init; }

        public Gate[] Inputs { get; set; } = [];

        public List<Gate> Outputs { get; } = [];

        /// <summary>For each class, how many members have turned true; for each state, how many successors, less all that it has.</summary>
        public int[] Counts { get; set; } = [];

        public bool WaitsForOpenInput => kind == GateKind.All && Array.Exists(Inputs, input => input.Kind != GateKind.Given);

        public bool HasAllInputs(int state)
        {
            foreach (Gate input in Inputs)
            {
                if (!input.States[state])
                {
                    return false;
                }
            }

            return true;
        }
    }
}
