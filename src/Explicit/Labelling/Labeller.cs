namespace ExplicitCheck.Explicit;

/// <summary>
/// Labels the states of a graph with state formulas, from the inside out. On a part of a graph it claims only what no further state
/// can change: that a run exists, that a look-alike state does, and what a local search has proved.
/// </summary>
internal sealed class Labeller : ILabels
{
    /// <summary>With so few temporal operators a product is hardly larger from all states than from the initial ones.</summary>
    private const int MostSweptOperators = 3;

    private readonly Dictionary<(Formula, bool), StateSet> sets = [];
    private readonly Dictionary<Quantified, ProductSearch> searches = [];
    private readonly Dictionary<Coalition, StrategySearch> games = [];
    private readonly Dictionary<ValueList<Agent>, Arena> arenas = [];
    private readonly Labeller? outer;
    private readonly string? variable;
    private ProductSearch? fairRuns;

    /// <param name="fairness">By default the path quantifiers are read without any.</param>
    public Labeller(Structure structure, FairnessTables? fairness = null) =>
        (Structure, Fairness) = (structure, fairness ?? FairnessTables.None(structure.Graph));

    private Labeller(Labeller outer, string variable, StateSet value)
    {
        (Structure, Fairness, arenas, this.outer, this.variable) = (outer.Structure, outer.Fairness, outer.arenas, outer, variable);
        sets[(new FixpointVariable(variable), true)] = value;
    }

    public Structure Structure { get; }

    public FairnessTables Fairness { get; }

    public StateGraph Graph => Structure.Graph;

    /// <summary>The states that are sure to start a fair run.</summary>
    public StateSet FairStates => Surely(Fairness.HasJustice ? ExplanationBuilder.SomeFairRun : Formulas.True, true);

    /// <summary>Reads the path quantifiers under the model's fairness.</summary>
    public static Labeller Fair(Structure structure)
    {
        Fairness fairness = structure.Graph.Model.Fairness;
        var plain = new Labeller(structure);
        return new Labeller(
            structure, new FairnessTables(structure.Graph, fairness.Groups, [.. fairness.Justice.Select(condition => plain.Surely(condition, true))]));
    }

    public Arena ArenaOf(ValueList<Agent> coalition) => arenas.Remember(coalition, () => new Arena(Graph, coalition));

    public StateSet Surely(Formula formula, bool truth)
    {
        if (outer is not null && !formula.FreeVariables().Contains(variable!))
        {
            return outer.Surely(formula, truth);
        }

        return sets.Remember((formula, truth), () =>
            Structure.IsWhole && sets.TryGetValue((formula, !truth), out StateSet? other) ? other.Complement() : Label(formula, truth));
    }

    /// <summary>The truth of a closed formula in one state, or null.</summary>
    public bool? At(Formula formula, int state)
    {
        switch (formula)
        {
            case Negation negation:
                return !At(negation.Operand, state);
            case Conjunction or Disjunction:
                bool decisive = formula is Disjunction;
                bool? result = !decisive;
                for (int i = 0; i < formula.Children.Count && result != decisive; i++)
                {
                    result = decisive ? result | At(formula.Children[i], state) : result & At(formula.Children[i], state);
                }

                return result;
            case Quantified quantified when !sets.ContainsKey((formula, !quantified.IsUniversal)) && !IsOneUntil(quantified):
                return Structure.HasNoRun?.Invoke(quantified)(state) == true ? quantified.IsUniversal
                    : SearchFor(quantified).HasRun(state) ? !quantified.IsUniversal
                    : Structure.IsWhole ? quantified.IsUniversal : null;
            default:
                return Surely(formula, true)[state] ? true : Structure.IsWhole || Surely(formula, false)[state] ? false : null;
        }
    }

    /// <summary>Of the states in which a run shows the formula's value, one where that run is shortest; and the run.</summary>
    public Run WitnessFor(Quantified formula, IEnumerable<int> states)
    {
        if (IsOneUntil(formula) && SeeksGoal(formula))
        {
            return Graph.RunWithin(states, Surely(formula, !formula.IsUniversal), GoalOf(formula));
        }

        ProductSearch search = SearchFor(formula);
        return new WitnessSearch(search).From([.. states.Where(search.HasRun)]);
    }

    /// <summary>The search for the runs that satisfy an E, or break an A.</summary>
    public ProductSearch SearchFor(Quantified formula) => searches.Remember(formula, () =>
        formula.Path is not Next && TemporalOperators(formula.Path) <= MostSweptOperators ? NewSearch(formula).Swept() : NewSearch(formula));

    /// <summary>The search for a strategy with imperfect information.</summary>
    public StrategySearch GameOf(Coalition formula) => games.Remember(formula, () => new StrategySearch(this, formula));

    /// <summary>Lets go of the searches, which are many times larger than the sets that other specs may share.</summary>
    public void DropSearches()
    {
        searches.Clear();
        games.Clear();
    }

    private static int TemporalOperators(Formula path) =>
        path.IsStateFormula() ? 0 : path.Children.Sum(TemporalOperators) + (path is Next or Until or Release ? 1 : 0);

    /// <summary>Whether a run that shows the value of an until or a release must reach something. If not, it may stay for ever.</summary>
    private static bool SeeksGoal(Quantified formula) => formula.Path is Until != formula.IsUniversal;

    /// <summary>Whether <see cref="UntilSolver"/> can label it. Staying for ever in a fair way is beyond that.</summary>
    private bool IsOneUntil(Quantified formula) =>
        formula.Path is Until or Release && formula.Path.Children.All(Formulas.IsStateFormula) && (SeeksGoal(formula) || Fairness.Words == 0);

    private StateSet GoalOf(Quantified formula) => Surely(formula.Path.Children[1], !formula.IsUniversal).And(FairStates);

    private ProductSearch NewSearch(Quantified formula)
    {
        (PathProperty property, FairnessTables fairness) = Premises.Split(formula.Path, !formula.IsUniversal) is (Formula remainder, StreettPair[] pairs)
            ? (new PathProperty(Graph, remainder, true, Surely),
                Fairness.With([.. pairs.Select(pair => (Surely(pair.Quiet, true), Surely(pair.Served, true)))]))
            : (new PathProperty(Graph, formula.Path, !formula.IsUniversal, Surely), Fairness);
        return new ProductSearch(property, new GraphSteps(Graph), fairness, Fairness.HasJustice ? StartsFairRun : null);
    }

    // No finite run meets G true, so that search never asks this in turn.
    private bool StartsFairRun(int state) => outer?.StartsFairRun(state) ?? (fairRuns ??= SearchFor(ExplanationBuilder.SomeFairRun)).HasRun(state);

    private StateSet Label(Formula formula, bool truth)
    {
        Graph.Budget.Poll();
        return formula switch
        {
            Atom atom => truth ? Structure.Where(atom) : Structure.Where(atom).Complement(),
            Deadlock => StateSet.Where(Graph, state => Graph.ExpansionOf(state) != Expansion.Pending && Graph.IsDeadlock(state) == truth),
            Negation negation => Surely(negation.Operand, !truth),
            Conjunction or Disjunction when truth == formula is Conjunction =>
                formula.Children.Aggregate(StateSet.All(Graph), (all, operand) => all.And(Surely(operand, truth))),
            Conjunction or Disjunction => formula.Children.Aggregate(StateSet.None(Graph), (any, operand) => any.Or(Surely(operand, truth))),
            Equivalence same => Surely(same.Left, true).And(Surely(same.Right, truth)).Or(Surely(same.Left, false).And(Surely(same.Right, !truth))),
            Quantified quantified when quantified.IsUniversal != truth => WithRun(quantified),
            Knowledge knowledge when !truth => Structure.LookAlikes.For(knowledge)
                .Aggregate(StateSet.None(Graph), (any, view) => any.Or(Structure.Around(Surely(knowledge.Operand, false), view))),
            Quantified quantified when Structure.HasNoRun is not null => StateSet.Where(Graph, Structure.HasNoRun(quantified), inParallel: false),
            _ when !Structure.IsWhole => StateSet.None(Graph),
            Fixpoint fixpoint when fixpoint.IsLeast == truth => Worklist.Solve(this, fixpoint, truth) ?? Iterate(fixpoint),
            Coalition { IsUniform: true } coalition => truth ? Won(coalition) : Surely(coalition, true).Complement(),
            Coalition { Path: Next next } coalition when truth => Forced(ArenaOf(coalition.Agents), Surely(next.Operand, true)),
            Coalition { Path: not Next } coalition => Surely(PerfectInformation.AsFixpoint(coalition), truth),
            Quantified or Knowledge or Fixpoint or Coalition => Surely(formula, !truth).Complement(),
            _ => throw new InternalErrorException($"{formula} stands where a closed state formula is needed."),
        };
    }

    private StateSet Won(Coalition formula)
    {
        StrategySearch game = GameOf(formula);
        return !formula.IsOutermost ? StateSet.Where(Graph, state => game.Wins([state]), inParallel: false)
            : game.Wins([.. Enumerable.Range(0, Graph.InitialCount)]) ? StateSet.All(Graph)
            : StateSet.None(Graph);
    }

    private StateSet Forced(Arena arena, StateSet goal) => StateSet.Where(Graph, state => arena.CanForce(state, goal, inside: true), inParallel: false);

    private StateSet WithRun(Quantified formula)
    {
        if (formula.Path is Next next && next.Operand.IsStateFormula())
        {
            StateSet goal = Surely(next.Operand, !formula.IsUniversal).And(FairStates);
            return StateSet.Where(Graph, state => LeadsInto(state, goal));
        }

        if (IsOneUntil(formula))
        {
            StateSet left = Surely(formula.Path.Children[0], !formula.IsUniversal), right = GoalOf(formula);
            return SeeksGoal(formula)
                ? UntilSolver.Solve(Structure, left, right, isUniversal: false)
                : UntilSolver.Solve(Structure, left.Complement(), right.Complement(), isUniversal: true).Complement();
        }

        // The search is not kept: it is many times larger than its answer.
        return StateSet.Where(Graph, (searches.GetValueOrDefault(formula) ?? NewSearch(formula)).Swept().HasRun, inParallel: false);
    }

    private bool LeadsInto(int state, StateSet goal)
    {
        foreach (int target in Graph.NextStates(state, in state))
        {
            if (goal[target])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Where a least fixpoint is true, or a greatest one false, by plain iteration.</summary>
    private StateSet Iterate(Fixpoint formula)
    {
        StateSet current = formula.IsLeast ? StateSet.None(Graph) : StateSet.All(Graph), before;
        do
        {
            Graph.Budget.Poll();
            before = current;
            current = new Labeller(this, formula.Variable, before).Surely(formula.Body, true);
        }
        while (!current.SameAs(before));
        return formula.IsLeast ? current : current.Complement();
    }
}
