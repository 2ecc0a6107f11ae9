namespace ExplicitCheck.Symbolic;

/// <summary>The fair runs that satisfy a path formula.</summary>
/// <param name="Starts">The states that start one.</param>
/// <param name="Extend">Continues a run that ends in such a state, until the formula is decided.</param>
internal sealed record Runs(Bdd Starts, Action<RunBuilder> Extend);

/// <summary>The fairness of a model, within one state space.</summary>
internal sealed class FairSpace(ReachableSpace space, IReadOnlyList<Bdd> justice, IReadOnlyList<EncodedGroup> groups)
{
    public ReachableSpace Space { get; } = space;

    /// <summary>The states that start a fair run.</summary>
    public Bdd Fair => field ??= justice.Count == 0 ? Space.States : Cycles(new Product(Space), Space.States, []).Starts;

    public FairCycles Cycles(Product graph, Bdd within, IEnumerable<Bdd> moreJustice) => new(graph, within, [.. moreJustice, .. justice], groups);
}

/// <summary>Decides E. The quantifier is pushed inwards as far as it goes, so that CTL, and much of LTL, needs no tableau.</summary>
/// <param name="label">The states of a state formula.</param>
internal sealed class PathQuantifier(FairSpace fairness, Func<Formula, Bdd> label)
{
    private readonly ReachableSpace space = fairness.Space;
    private readonly Product graph = new(fairness.Space);

    public Runs Exists(Formula path)
    {
        if (path.IsStateFormula())
        {
            return Now(label(path));
        }

        switch (path.PushNegation())
        {
            case Disjunction any:
                return Either([.. any.Operands.Select(Exists)]);
            case Next next:
                Runs after = Exists(next.Operand);
                return new Runs(graph.Step(after.Starts, Direction.Backward) & space.States, run =>
                {
                    run.Add(graph.Pick(graph.Step(run.End, Direction.Forward) & after.Starts));
                    after.Extend(run);
                });
            case Until until when until.Left.IsStateFormula():
                return Reach(label(until.Left), Exists(until.Right));
            case Release { IsAlways: false } release when release.Children.All(Formulas.IsStateFormula):
                Bdd kept = label(release.Right);
                return Either([Reach(kept, Now(kept & label(release.Left))), Lassos(kept, [], [])]);
            case var other:
                return Together(Conjuncts(other));
        }
    }

    private static List<Formula> Conjuncts(Formula formula) =>
        formula.IsStateFormula() ? [formula] : formula.PushNegation() is var path && path is Conjunction ? [.. path.Children.SelectMany(Conjuncts)] : [path];

    private Runs Now(Bdd states) => new(states & fairness.Fair, _ => { });

    private Runs Either(Runs[] options) =>
        new(space.Symbolic.Manager.Any(options.Select(option => option.Starts)), run => options.First(option => option.Starts.Intersects(run.End)).Extend(run));

    private Runs Reach(Bdd through, Runs goal) => new(graph.Closure(goal.Starts, Direction.Backward, through), run =>
    {
        run.Follow(graph.Path(run.End, goal.Starts, through));
        goal.Extend(run);
    });

    /// <summary>G of a state formula only confines the runs, and G F of one is justice.</summary>
    private Runs Together(List<Formula> conjuncts)
    {
        Bdd now = space.States, within = space.States;
        List<Bdd> recurring = [];
        List<Formula> others = [];
        bool isInfinite = false;
        foreach (Formula conjunct in conjuncts)
        {
            if (conjunct.IsStateFormula())
            {
                now &= label(conjunct);
            }
            else if (conjunct is Release { IsAlways: true } always && always.Right.IsStateFormula())
            {
                (within, isInfinite) = (within & label(always.Right), true);
            }
            else if (conjunct is Release { IsAlways: true, Right: var body } && body.PushNegation() is Until { IsEventually: true } often
                && often.Right.IsStateFormula())
            {
                recurring.Add(label(often.Right));
                isInfinite = true;
            }
            else
            {
                others.Add(conjunct);
            }
        }

        Runs runs = conjuncts.Count > 1 && others.Count == 1 && !isInfinite ? Exists(others[0]) : Lassos(within, recurring, others);
        return runs with { Starts = runs.Starts & now };
    }

    private Runs Lassos(Bdd within, List<Bdd> recurring, List<Formula> conjuncts)
    {
        var tableau = new Tableau(space, label);
        Bdd claim = space.Symbolic.Manager.All(conjuncts.Select(tableau.Claims));
        Product product = tableau.ToProduct();
        FairCycles cycles = fairness.Cycles(product, within, [.. recurring, .. tableau.Justice]);
        bool isAnyRun = within == space.States && recurring.Count == 0 && conjuncts.Count == 0;
        return new Runs(isAnyRun ? fairness.Fair : product.Project(cycles.Starts & claim), run => cycles.AddLasso(run, cycles.Starts & claim & run.End));
    }
}
