namespace ExplicitCheck.Models;

/// <summary>Makes, walks and rewrites formulas.</summary>
internal static class Formulas
{
    public static Formula True { get; } = new Atom(Expressions.True);

    public static Formula False { get; } = new Atom(Expressions.False);

    public static Formula Not(Formula operand) => operand switch
    {
        Negation negation => negation.Operand,
        Atom { Condition: Constant constant } => constant.Value == 0 ? True : False,
        _ => new Negation(operand),
    };

    public static Formula And(params IEnumerable<Formula> operands)
    {
        ValueList<Formula> kept = [.. operands.SelectMany(operand => operand is Conjunction ? operand.Children : [operand]).Where(operand => operand != True)];
        return kept.Count switch { 0 => True, 1 => kept[0], _ => new Conjunction(kept) };
    }

    public static Formula Or(params IEnumerable<Formula> operands)
    {
        ValueList<Formula> kept = [.. operands.SelectMany(operand => operand is Disjunction ? operand.Children : [operand]).Where(operand => operand != False)];
        return kept.Count switch { 0 => False, 1 => kept[0], _ => new Disjunction(kept) };
    }

    public static Formula Implies(Formula premise, Formula conclusion) => Or(Not(premise), conclusion);

    public static Formula Eventually(Formula operand) => new Until(True, operand);

    public static Formula Always(Formula operand) => new Release(False, operand);

    public static Formula WeakUntil(Formula left, Formula right) => new Release(right, Or(left, right));

    public static Formula ForAll(Formula path) => new Quantified(IsUniversal: true, path);

    public static Formula Exists(Formula path) => new Quantified(IsUniversal: false, path);

    public static Formula Knows(Agent agent, Formula operand) => new Knowledge(KnowledgeKind.Everybody, [agent], operand);

    public static bool IsConnective(this Formula formula) => formula is Negation or Conjunction or Disjunction or Equivalence;

    public static bool IsTemporal(this Formula formula) => formula is Next or Until or Release;

    /// <summary>Whether no path operator stands outside a quantifier.</summary>
    public static bool IsStateFormula(this Formula formula) => formula.IsConnective() ? formula.Children.All(IsStateFormula) : !formula.IsTemporal();

    /// <summary>Whether it has no temporal operator, fixpoint or coalition.</summary>
    public static bool IsTimeless(this Formula formula) => formula.Descendants().All(part => part is Atom or Deadlock or Knowledge || part.IsConnective());

    /// <summary>Whether a path formula has at most one temporal operator, and nothing but negations above it.</summary>
    public static bool IsOneOperator(this Formula path) =>
        path.IsStateFormula() || (path.PushNegation() is var positive && positive.IsTemporal() && positive.Children.All(IsStateFormula));

    /// <summary>An equivalent in which a leading negation has moved past one connective or temporal operator, if it can.</summary>
    public static Formula PushNegation(this Formula path) => path is not Negation negation ? path : negation.Operand switch
    {
        Negation twice => PushNegation(twice.Operand),
        Conjunction all => new Disjunction([.. all.Operands.Select(Not)]),
        Disjunction any => new Conjunction([.. any.Operands.Select(Not)]),
        Next next => new Next(Not(next.Operand)),
        Until until => new Release(Not(until.Left), Not(until.Right)),
        Release release => new Until(Not(release.Left), Not(release.Right)),
        _ => path,
    };

    /// <summary>Puts the implicit A around a path formula.</summary>
    public static Formula AsStateFormula(this Formula formula) => formula.IsStateFormula() ? formula : ForAll(formula) with { Text = formula.Text };

    /// <summary>The formula and everything below it, outermost first.</summary>
    public static IEnumerable<Formula> Descendants(this Formula formula) => Walks.Preorder(formula, part => part.Children);

    /// <summary>The conditions of its atoms, each once.</summary>
    public static IEnumerable<Expression> Conditions(this Formula formula) =>
        formula.Descendants().OfType<Atom>().Select(atom => atom.Condition).Distinct();

    /// <summary>Rebuilds one node over new operands. It keeps its text.</summary>
    public static Formula MapChildren(this Formula formula, Func<Formula, Formula> map) => formula switch
    {
        Negation f => f with { Operand = map(f.Operand) },
        Conjunction f => f with { Operands = [.. f.Operands.Select(map)] },
        Disjunction f => f with { Operands = [.. f.Operands.Select(map)] },
        Equivalence f => f with { Left = map(f.Left), Right = map(f.Right) },
        Next f => f with { Operand = map(f.Operand) },
        Until f => f with { Left = map(f.Left), Right = map(f.Right) },
        Release f => f with { Left = map(f.Left), Right = map(f.Right) },
        Quantified f => f with { Path = map(f.Path) },
        Knowledge f => f with { Operand = map(f.Operand) },
        Fixpoint f => f with { Body = map(f.Body) },
        Coalition f => f with { Path = map(f.Path) },
        Atom or Deadlock or FixpointVariable => formula,
        _ => throw InternalErrorException.Unhandled(formula),
    };
}
