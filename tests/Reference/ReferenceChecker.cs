using ExplicitCheck.Models;

namespace ExplicitCheck.Tests.Reference;

/// <summary>
/// Checks a model of any format in the plainest way. It shares only the <see cref="Interpreter"/> with the product.
/// A reachable fault is a <see cref="FaultException"/>: from the constructor if it is in the model, later if it is in a spec.
/// </summary>
internal sealed class ReferenceChecker
{
    private readonly Model model;
    private readonly FairRuns runs;

    public ReferenceChecker(Model model, int limit = 1_000_000)
    {
        this.model = model;
        Space = new StateSpace(
            InitialStatesOf(model),
            state => Interpreter.Successors(model, state).Select(next => (next.Step.Event.Index, next.Target)),
            limit);

        // Justice is itself read without fairness.
        runs = new FairRuns(Space, [], []);
        runs = new FairRuns(
            Space,
            [.. model.Fairness.Justice.Select(StatesOf)],
            [.. model.Fairness.Groups.Select(group => (group.Events.Select(@event => @event.Index).ToHashSet(), group.IsStrong))]);
    }

    public StateSpace Space { get; }

    public static string LocalState(Agent agent, long[] state) =>
        string.Join(' ', agent.LocalState.Select(variable => state[variable.Index]).Concat(agent.Observed.Select(term => Interpreter.Evaluate(term, state))));

    public bool Holds(Formula formula) => Space.HoldsInitially(StatesOf(formula));

    public Verdict VerdictOf(Formula formula) => Holds(formula) ? Verdict.Holds : Verdict.Fails;

    public bool[] StatesOf(Formula formula) => runs.StatesOf(Meaning(formula, ImmutableDictionary<string, bool[]>.Empty));

    /// <summary>Gives the variables their values in order, and drops a prefix that falsifies a condition.</summary>
    private static IEnumerable<long[]> InitialStatesOf(Model model)
    {
        ILookup<int, Expression> decidedBy = model.InitialConditions.SelectMany(Expressions.Conjuncts)
            .ToLookup(condition => condition.Reads().Select(variable => variable.Index).DefaultIfEmpty().Max());
        IEnumerable<long[]> prefixes = [[]];
        foreach (Variable variable in model.Variables)
        {
            prefixes = prefixes.SelectMany(prefix => StartsOf(variable).Select(long[] (value) => [.. prefix, value]))
                .Where(prefix => decidedBy[variable.Index].All(condition => MayHold(condition, prefix)));
        }

        return prefixes.Where(state => Interpreter.IsInitial(model, state));
    }

    private static IEnumerable<long> StartsOf(Variable variable)
    {
        for (long value = variable.Initial ?? variable.Domain.Low; value <= (variable.Initial ?? variable.Domain.High); value++)
        {
            yield return value;
        }
    }

    private static bool MayHold(Expression condition, long[] prefix)
    {
        try
        {
            return Interpreter.Holds(condition, prefix);
        }
        catch (FaultException)
        {
            // An earlier condition may protect this one; the whole state decides.
            return true;
        }
    }

    private PathFormula Meaning(Formula formula, ImmutableDictionary<string, bool[]> bound)
    {
        PathFormula Of(Formula operand) => Meaning(operand, bound);
        return formula switch
        {
            Atom atom => new PathFormula.Now(Space.Where(state => Interpreter.Holds(atom.Condition, Space.States[state]))),
            Deadlock => new PathFormula.Now(Space.Deadlocked),
            Negation negation => !Of(negation.Operand),
            Conjunction all => all.Operands.Select(Of).Aggregate(Of(Formulas.True), (left, right) => left & right),
            Disjunction any => any.Operands.Select(Of).Aggregate(Of(Formulas.False), (left, right) => left | right),
            Equivalence same => PathFormula.Same(Of(same.Left), Of(same.Right)),
            Next next => new PathFormula.Next(Of(next.Operand)),
            Until until => new PathFormula.Until(Of(until.Left), Of(until.Right)),
            Release release => PathFormula.Release(Of(release.Left), Of(release.Right)),
            Quantified quantified => quantified.IsUniversal ? runs.ForAll(Of(quantified.Path)) : runs.Exists(Of(quantified.Path)),
            Knowledge knowledge => new PathFormula.Now(Known(knowledge, runs.StatesOf(Of(knowledge.Operand)))),
            Fixpoint fixpoint => new PathFormula.Now(
                Space.Fixpoint(fixpoint.IsLeast, states => runs.StatesOf(Meaning(fixpoint.Body, bound.SetItem(fixpoint.Variable, states))))),
            FixpointVariable variable => new PathFormula.Now(bound[variable.Name]),
            Coalition { Path: Next next } coalition => new PathFormula.Now(Enforced(coalition.Agents, runs.StatesOf(Of(next.Operand)))),
            _ => throw new NotSupportedException($"The reference checker has no meaning for {formula}."),
        };
    }

    /// <summary>Where the agents have choices with which every step leads into the goal.</summary>
    private bool[] Enforced(ValueList<Agent> agents, bool[] goal) => Space.Where(state =>
        Space.Outgoing[state][0].Event == Move.Repetition
            ? goal[state]
            : !model.IsSynchronous ? EnforcedByLabels(agents, Space.Outgoing[state], goal, goal[state])
            : Interpreter.Successors(model, Space.States[state])
                .Select(next => next.Step.Choices.Where((_, i) => agents.Contains(next.Step.Event.Choices[i].Owner)))
                .Zip(Space.Outgoing[state])
                .GroupBy(step => string.Join(',', step.First))
                .Any(steps => steps.All(step => goal[step.Second.State])));

    /// <summary>Tries every label for the first agent, which leaves fewer moves to the others.</summary>
    private bool EnforcedByLabels(ValueList<Agent> agents, List<Move> enabled, bool[] goal, bool isGoal, List<Move>? allowed = null)
    {
        allowed ??= enabled;
        if (agents.Count == 0)
        {
            return allowed.Count == 0 ? isGoal : allowed.All(move => goal[move.State]);
        }

        string? LabelOf(Move move) => model.Events[move.Event].Agents.Contains(agents[0]) ? model.Events[move.Event].LabelFor(agents[0]) : null;
        return enabled.Select(LabelOf).OfType<string>().DefaultIfEmpty("")
            .Any(label => EnforcedByLabels([.. agents.Skip(1)], enabled, goal, isGoal, allowed.FindAll(move => (LabelOf(move) ?? label) == label)));
    }

    private bool[] Known(Knowledge knowledge, bool[] fact)
    {
        string[][] views = [.. knowledge.Agents.Select(agent => Space.States.Select(state => LocalState(agent, state)).ToArray())];
        return knowledge.Kind switch
        {
            KnowledgeKind.Everybody => KnownIn(views, fact),
            KnowledgeKind.Distributed => KnownIn([[.. fact.Select((_, state) => string.Join('|', views.Select(view => view[state])))]], fact),
            _ => Space.Fixpoint(isLeast: false, common => KnownIn(views, Space.Where(state => fact[state] && common[state]))),
        };

        bool[] KnownIn(string[][] each, bool[] truth)
        {
            HashSet<string>[] doubtful = [.. each.Select(view => view.Where((_, state) => !truth[state]).ToHashSet())];
            return Space.Where(state => each.Zip(doubtful).All(view => !view.Second.Contains(view.First[state])));
        }
    }
}
