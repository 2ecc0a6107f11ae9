using static ExplicitCheck.Models.Formulas;

namespace ExplicitCheck.Formats.Ispl;

/// <summary>
/// Says what MCMAS's operators mean in the engines' terms. In MCMAS a deadlock has no successor, and fairness removes the states
/// that start no fair run. For the engines a deadlock repeats, and knowledge ranges over all reachable states.
/// </summary>
/// <param name="justice">The fairness constraints, each already translated without fairness.</param>
/// <param name="isUniform">Whether coalitions will be given imperfect information, for which no fixpoint serves.</param>
/// <param name="isPlain">Whether a coalition gains nothing by making an outcome unfair.</param>
internal sealed class McmasLogic(bool mayDeadlock, ValueList<Formula> justice, bool isUniform = false, bool isPlain = false)
{
    private static readonly Formula Dead = new Deadlock();
    private static readonly Formula Fair = Exists(Always(True)) with { Text = "a fair run starts here" };

    private int fixpoints;

    /// <summary>A run that repeats a deadlock is no run in MCMAS, so it is never fair.</summary>
    public Fairness Fairness => !IsFair ? Fairness.None : new(mayDeadlock ? [.. justice, Not(Dead)] : justice, []);

    private bool IsFair => justice.Count > 0;

    /// <summary>Whether a path formula has to rule out deadlocks itself.</summary>
    private bool HasFiniteRuns => mayDeadlock && !IsFair;

    /// <summary>True in a state that fairness removes. A formula under A is so anyway.</summary>
    public Formula WhereFair(Formula formula) =>
        !IsFair || formula is Quantified { IsUniversal: true } ? formula : Implies(Fair, formula) with { Text = formula.Text };

    /// <summary>A CTL operator. A run that ends counts for <c>EX</c>, <c>EU</c> and <c>AG</c>, but not for <c>EG</c> and <c>AF</c>.</summary>
    public Formula Branching(bool isUniversal, Formula path) => path switch
    {
        _ when !HasFiniteRuns => new Quantified(isUniversal, path),
        Next => isUniversal ? Or(Dead, ForAll(path)) : And(Not(Dead), Exists(path)),
        Until until when isUniversal => ForAll(new Until(until.Left, Or(until.Right, And(until.Left, Dead)))),
        Release release when !isUniversal => Exists(new Release(release.Left, And(release.Right, Or(release.Left, Not(Dead))))),
        _ => new Quantified(isUniversal, path),
    };

    /// <summary>The A or E of LTL and CTL*, which ranges over infinite runs only.</summary>
    public Formula Linear(bool isUniversal, Formula path) =>
        new Quantified(isUniversal, !HasFiniteRuns ? path : isUniversal ? Or(path, Eventually(Dead)) : And(path, Always(Not(Dead))));

    public Formula Knows(KnowledgeKind kind, ValueList<Agent> agents, Formula operand) =>
        IsFair && kind == KnowledgeKind.Common
            ? Greatest(chain => new Knowledge(KnowledgeKind.Everybody, agents, WhereFair(And(operand, chain))))
            : new Knowledge(kind, agents, WhereFair(operand));

    /// <summary>An ATL operator, as fixpoints of single steps.</summary>
    public Formula Enforces(ValueList<Agent> agents, Formula path) => path switch
    {
        _ when isUniform => new Coalition(agents, Outcome(path)),
        _ when IsFair && !isPlain => EnforcesFairly(agents, path),
        Release { IsAlways: true } always when IsFair => KeepsFairly(always.Right, target => Forces(agents, target)),
        Until until => Least(won => Or(until.Right, And(until.Left, Forces(agents, won)))),
        Release release => Greatest(safe => And(release.Right, Or(release.Left, Forces(agents, safe)))),
        _ => Forces(agents, ((Next)path).Operand),
    };

    /// <summary>Translates a formula of our own language. A quantifier over one temporal operator is read as CTL, any other as CTL*.</summary>
    public Formula Translate(Formula formula)
    {
        Formula inner = formula.MapChildren(Translate);
        Formula result = inner switch
        {
            Quantified { Path: var path } quantified when IsOneOperator(path) => Branching(quantified.IsUniversal, path),
            Quantified { Path: var path } when path.IsStateFormula() => path,
            Quantified quantified => Linear(quantified.IsUniversal, quantified.Path),
            Knowledge knowledge => Knows(knowledge.Kind, knowledge.Agents, knowledge.Operand),
            Coalition coalition when IsOneOperator(coalition.Path) => Enforces(coalition.Agents, coalition.Path),
            _ => inner,
        };
        return result with { Text = formula.Text };
    }

    private static bool IsOneOperator(Formula path) => path is Next or Until or Release && path.Children.All(Formulas.IsStateFormula);

    private static Coalition Step(ValueList<Agent> agents, Formula target) => new(agents, new Next(target));

    /// <summary>A successor that fairness removes is no threat.</summary>
    private Formula Forces(ValueList<Agent> agents, Formula target) => And(mayDeadlock ? Not(Dead) : True, Step(agents, WhereFair(target)));

    /// <summary>What each play of a uniform strategy must satisfy: the goal if it is fair; without fairness, the goal before any deadlock.</summary>
    private Formula Outcome(Formula path) => path switch
    {
        _ when IsFair => Or([path, .. Fairness.Justice.Select(constraint => Eventually(Always(Not(WithoutFairness(constraint)))))]),
        Next when mayDeadlock => And(Not(Dead), path),
        Release release when mayDeadlock => new Release(release.Left, And(release.Right, Or(release.Left, Not(Dead)))),
        _ => path,
    };

    /// <summary>The coalition wins unless its opponents can bring about a fair run that misses the goal.</summary>
    private Negation EnforcesFairly(ValueList<Agent> agents, Formula path)
    {
        Formula spoiled = path switch
        {
            Until { IsEventually: true } until => Keep(Not(until.Right)),
            Until until => Or(Reach(Not(until.Right), And(Not(until.Left), Not(until.Right), Keep(True))), Keep(Not(until.Right))),
            Release release => Reach(Not(release.Left), And(Not(release.Right), Keep(True))),
            _ => Push(And(Not(((Next)path).Operand), Keep(True))),
        };
        return new Negation(spoiled with { Text = "the others can force a fair run that misses the goal" });

        Formula Push(Formula target) => Not(Step(agents, Not(And(Fair, target))));

        Formula Reach(Formula through, Formula target) => Least(reached => Or(target, And(through, Push(reached))));

        Formula Keep(Formula within) => KeepsFairly(within, Push);
    }

    /// <summary>Whoever takes such steps can stay within a set for ever, and meet each constraint again and again.</summary>
    private Fixpoint KeepsFairly(Formula within, Func<Formula, Formula> step) => Greatest(kept =>
        And([within, .. justice.Select(constraint => step(Least(reached => And(kept, Or(WithoutFairness(constraint), step(reached))))))]));

    /// <summary>A fairness constraint in a form that keeps its meaning inside a spec, where A and E range over fair runs only.</summary>
    private Formula WithoutFairness(Formula constraint)
    {
        Formula inner = constraint.MapChildren(WithoutFairness);
        if (inner is not Quantified(bool isUniversal, Formula path))
        {
            return inner;
        }

        return path switch
        {
            Until until => Least(reached => Or(until.Right, And(until.Left, After(reached)))),
            Release release => Greatest(kept => And(release.Right, Or(release.Left, After(kept)))),
            _ => After(((Next)path).Operand),
        };

        Formula After(Formula target) => isUniversal ? Step([], target) : Not(Step([], Not(target)));
    }

    private Fixpoint Least(Func<Formula, Formula> body) => Bind(isLeast: true, body);

    private Fixpoint Greatest(Func<Formula, Formula> body) => Bind(isLeast: false, body);

    /// <summary>No user can write the name, as it holds a backquote.</summary>
    private Fixpoint Bind(bool isLeast, Func<Formula, Formula> body)
    {
        // Naming by depth makes equal operators equal formulas, so that an engine computes them once.
        string name = $"Z`{++fixpoints}";
        var fixpoint = new Fixpoint(isLeast, name, body(new FixpointVariable(name)));
        fixpoints--;
        return fixpoint;
    }
}
