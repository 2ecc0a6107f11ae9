namespace ExplicitCheck.Explicit;

/// <summary>
/// Checks a formula of CTL* from the initial states outwards. A subformula is searched only in the states that ask about it, and only
/// until it is certain either way. A search that is broken off gives null, and the rest goes on without it.
/// </summary>
internal sealed class LocalCheck
{
    private readonly Dictionary<Quantified, LocalProduct> searches = [];
    private readonly LocalGraph space;
    private readonly Formula formula;
    private readonly Budget automata;
    private readonly Func<int, bool?> test;
    private readonly Func<int, bool?> startsFairRun;
    private Dive current = null!;

    /// <param name="automata">Pays for building them.</param>
    public LocalCheck(LocalGraph space, Formula formula, Budget automata)
    {
        (this.space, this.formula, this.automata) = (space, formula, automata);
        test = TestOf(formula);
        startsFairRun = TestOf(Graph.Model.Fairness.IsAlwaysFeasible ? Formulas.True : ExplanationBuilder.SomeFairRun);
    }

    private StateGraph Graph => space.Graph;

    /// <summary>Knowledge speaks of all states, and a fairness condition with a path quantifier is read without fairness.</summary>
    public static bool Supports(Model model, SpecProfile spec) =>
        spec.WithJustice(model) is { HasKnowledge: false, HasFixpoints: false, HasCoalitions: false } && model.Fairness.Justice.All(Formulas.IsTimeless);

    /// <summary>Whether the formula holds in all initial states; null if the dive cannot tell.</summary>
    public bool? Run(Dive dive)
    {
        current = dive;
        bool? holds = Graph.InitialCount > 0 ? true : null;
        for (int done = 0, first = dive.Below(Math.Max(1, Graph.InitialCount)); done < Graph.InitialCount && holds != false; done++)
        {
            if (dive.Steps > dive.Limit)
            {
                dive.IsCut = true;
                return null;
            }

            // What holds for want of a fair run is left to a search that can warn of that.
            int state = (int)((first + (long)done) % Graph.InitialCount);
            bool? here = test(state);
            holds &= here == true && startsFairRun(state) != true ? null : here;
            dive.Count(1);
        }

        return holds;
    }

    /// <summary>The verdict of <see cref="Run"/>, with the shortest runs in the graph as evidence. Every run that it rests on is found again.</summary>
    public Decision Explain(bool holds) =>
        new GraphCheck(Graph) { HasNoRun = quantified => SearchFor(quantified).HasNoRun }.Decide(formula, isFinished: false) is { } decision
        && decision.Holds == holds
            ? decision
            : throw new InternalErrorException("The graph does not bear out what a local search found.");

    private Func<int, bool?> TestOf(Formula part)
    {
        switch (part)
        {
            case Atom atom:
                return space.TestOf(atom);
            case Deadlock:
                return state => space.IsDeadlock(state);
            case Quantified quantified:
                LocalProduct search = SearchFor(quantified);
                return state => current.Within(search, state) ^ quantified.IsUniversal;
        }

        // The cheap operands go first, since they may spare the others.
        Func<int, bool?>[] operands = [.. part.Children.OrderBy(operand => operand.Descendants().Sum(Cost)).Select(TestOf)];
        return part switch
        {
            Negation => state => !operands[0](state),
            Equivalence => state => !(operands[0](state) ^ operands[1](state)),
            Conjunction or Disjunction => state => Junction(operands, decisive: part is Disjunction, state),
            _ => throw InternalErrorException.Unhandled(part),
        };
    }

    private static int Cost(Formula part) => part switch { Until or Release => 16, Next => 2, Deadlock => 1, _ => 0 };

    private static bool? Junction(Func<int, bool?>[] operands, bool decisive, int state)
    {
        bool? result = !decisive;
        for (int i = 0; i < operands.Length && result != decisive; i++)
        {
            result = decisive ? result | operands[i](state) : result & operands[i](state);
        }

        return result;
    }

    /// <summary>For the fair runs that satisfy an E, or break an A. G F adds no phase to an automaton, only an acceptance set.</summary>
    private LocalProduct SearchFor(Quantified quantified) => searches.Remember(quantified, () =>
    {
        IEnumerable<Formula> justice = Graph.Model.Fairness.Justice.Select(condition => Formulas.Always(Formulas.Eventually(condition)));
        Formula path = new Conjunction([quantified.IsUniversal ? new Negation(quantified.Path) : quantified.Path, .. justice]);
        return new LocalProduct(space, new LocalProperty(path, TestOf, automata));
    });
}
