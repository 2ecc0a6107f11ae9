namespace ExplicitCheck.Symbolic;

/// <summary>The reachable states in which each state formula holds. Closed formulas are remembered, so specs share them.</summary>
internal sealed class Labelling
{
    private readonly Dictionary<Formula, Bdd> labels = [];
    private readonly Dictionary<Formula, Runs> runs = [];
    private readonly Dictionary<Formula, IReadOnlyCollection<Bdd>> layered = [];
    private readonly Coalitions coalitions;

    /// <param name="fairness">By default the model's.</param>
    public Labelling(ReachableSpace space, Fairness? fairness = null)
    {
        fairness ??= space.Symbolic.Model.Fairness;
        (Space, LookAlikes, coalitions) = (space, new LookAlikeSets(space.Symbolic), new Coalitions(space));
        Labelling? unfair = fairness.Justice.Count == 0 ? null : new Labelling(space, Models.Fairness.None);
        Fairness = new FairSpace(
            space,
            [.. fairness.Justice.Select(condition => unfair!.StatesOf(condition))],
            [.. fairness.Groups.Select(group => new EncodedGroup(group, space.Symbolic.MovesOf(group.Events), space.Enabling(group.Events)))]);
    }

    public ReachableSpace Space { get; }

    public LookAlikeSets LookAlikes { get; }

    public FairSpace Fairness { get; }

    /// <summary>Why the engine cannot decide a formula; null if it can.</summary>
    public static string? Unsupported(Model model, SpecProfile spec) =>
        spec.HasImperfectInformation ? "only the explicit engine searches for strategies with imperfect information"
        : spec.WithJustice(model).Coalitions.All(coalition => (!model.IsSynchronous || model.Events.Count == 1) && coalition.Path.IsOneOperator()) ? null
        : "the BDD engine decides a coalition operator only over one temporal operator";

    /// <exception cref="FaultException">An atom faults in a reachable state.</exception>
    public Bdd StatesOf(Formula closed) => StatesOf(closed, null);

    /// <summary>The same among a few reachable states. It spares a fixpoint the union of its layers, which can cost as much as they did.</summary>
    public Bdd Among(Formula closed, Bdd few) => closed switch
    {
        _ when Space.Layers is null => few & StatesOf(closed),
        Negation negation => few - Among(negation.Operand, few),
        Coalition coalition when PerfectInformation.AsFixpoint(coalition) is Fixpoint fixpoint => Among(fixpoint, few),
        Fixpoint fixpoint when ByLayer(fixpoint) is { } parts => few.Manager.Any(parts.Select(part => part & few)),
        _ => few & StatesOf(closed),
    };

    /// <summary>Takes the states of a closed formula from elsewhere.</summary>
    public void Assume(Formula closed, Bdd states) => labels[closed] = states;

    /// <summary>The runs that show a closed E true, or a closed A false.</summary>
    public Runs RunsOf(Quantified closed) => runs.Remember(closed, () => RunsOf(closed, null));

    private IReadOnlyCollection<Bdd>? ByLayer(Fixpoint closed)
    {
        if (!layered.TryGetValue(closed, out IReadOnlyCollection<Bdd>? parts) && Space.Layers is not null && Fairness.Fair == Space.States
            && LayeredFixpoint.Suits(closed.Body))
        {
            // The pass looks at a closed part only where it must, but a fault in one counts anywhere.
            closed.Conditions().ToList().ForEach(condition => Faults.Holds(Space, condition));
            layered[closed] = parts = new LayeredFixpoint(Space, closed, coalitions, StatesOf).Solve();
        }

        return parts;
    }

    private Runs RunsOf(Quantified formula, Binding? bound) =>
        new PathQuantifier(Fairness, operand => StatesOf(operand, bound)).Exists(formula.IsUniversal ? Formulas.Not(formula.Path) : formula.Path);

    private Bdd StatesOf(Formula formula, Binding? bound) =>
        bound is null || formula.IsClosed() ? labels.Remember(formula, () => Compute(formula, null)) : Compute(formula, bound);

    private Bdd Compute(Formula formula, Binding? bound)
    {
        Bdd all = Space.States;
        Space.Symbolic.Manager.Budget.Poll();
        switch (formula)
        {
            case Atom atom:
                return all & Faults.Holds(Space, atom.Condition);
            case Deadlock:
                return Space.Deadlocks;
            case Negation negation:
                return all - Of(negation.Operand);
            case Conjunction:
                return all & all.Manager.All(formula.Children.Select(Of));
            case Disjunction:
                return all.Manager.Any(formula.Children.Select(Of));
            case Equivalence equivalence:
                return all - (Of(equivalence.Left) ^ Of(equivalence.Right));
            case Quantified quantified:
                Bdd starts = (bound is null ? RunsOf(quantified) : RunsOf(quantified, bound)).Starts;
                return quantified.IsUniversal ? all - starts : starts;
            case Knowledge knowledge:
                return all - LookAlikes.Doubt(knowledge, all - Of(knowledge.Operand), all);
            case Coalition coalition:
                return coalition.Path.PushNegation() is Next next
                    ? coalitions.CanEnforce(coalition.Agents, all - Of(next.Operand), all, halting => halting & Of(next.Operand))
                    : Of(PerfectInformation.AsFixpoint(coalition));
            case Fixpoint fixpoint when bound is null && ByLayer(fixpoint) is { } parts:
                return all.Manager.Any(parts);
            case Fixpoint fixpoint:
                Bdd states = fixpoint.IsLeast ? all.Manager.False : all;
                for (Bdd? before = null; states != before;)
                {
                    before = states;
                    states = StatesOf(fixpoint.Body, new Binding(fixpoint.Variable, states, bound));
                }

                return states;
            case FixpointVariable variable when bound is not null:
                return bound[variable.Name];
            default:
                throw new InternalErrorException($"The BDD engine has no meaning for {formula} as a state formula.");
        }

        Bdd Of(Formula operand) => StatesOf(operand, bound);
    }

    private sealed record Binding(string Name, Bdd States, Binding? Outer)
    {
        public Bdd this[string name] => name == Name ? States : Outer![name];
    }
}
