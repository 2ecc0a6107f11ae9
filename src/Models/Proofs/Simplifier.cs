namespace ExplicitCheck.Models;

/// <summary>
/// Rewrites a spec into one with the same verdict: conditions that the prover finds constant are replaced, and the formula is folded.
/// Every run is infinite, since a deadlock repeats. Under a fairness condition a state may start no run, so there less is folded.
/// </summary>
/// <param name="allowance">The work for each condition.</param>
internal sealed class Simplifier(Prover prover, long allowance, Budget budget)
{
    private readonly bool hasRuns = prover.Model.Fairness.IsAlwaysFeasible;

    /// <summary>Games and fixpoints are known by their shape, and a fault in an atom must be met.</summary>
    public static bool Suits(Model model, SpecProfile spec) =>
        model.World is null && spec is { HasPast: false, HasFixpoints: false, HasCoalitions: false } && !spec.Conditions.Any(Counters.Ranges.MayFault);

    /// <summary>Its operators and atoms, but for negations and constants.</summary>
    public static int SizeOf(Formula formula) => formula.Descendants().Count(part => part is not (Negation or Atom { Condition: Constant }));

    public static bool? ValueOf(Formula formula) => formula is Atom { Condition: Constant constant } ? constant.Value != 0 : null;

    public Formula Simplify(Formula spec)
    {
        bool hasOneStart = prover.Model.Variables.All(variable => variable.Initial is not null);

        // The start may settle it before any proof is paid for.
        Formula folded = Fold(hasOneStart ? AtStart(spec) : spec, true);
        return hasOneStart ? AtStart(folded) : folded;
    }

    private static Formula Truth(bool value) => value ? Formulas.True : Formulas.False;

    private static bool IsCondition(Formula formula) => formula.IsConnective() ? formula.Children.All(IsCondition) : formula is Atom or Deadlock;

    private static Formula Junction(bool isAll, IEnumerable<Formula> operands)
    {
        List<Formula> kept = [];
        foreach (Formula operand in operands)
        {
            if (ValueOf(operand) == !isAll)
            {
                return operand;
            }

            kept.Add(operand);
        }

        return isAll ? Formulas.And(kept.Distinct()) : Formulas.Or(kept.Distinct());
    }

    /// <summary>The operand of F, or of G.</summary>
    private static Formula? Under(Formula formula, bool isUntil) =>
        (isUntil ? formula is Until { IsEventually: true } : formula is Release { IsAlways: true }) ? formula.Children[1] : null;

    private Formula Decided(Formula condition) =>
        (ValueOf(condition) ?? prover.ValueOf(condition, allowance, budget)) is bool value ? Truth(value) : condition;

    /// <summary>The same as the formula, or as its negation, in every reachable state and on every run.</summary>
    private Formula Fold(Formula formula, bool value)
    {
        if (IsCondition(formula))
        {
            return value ? Decided(formula) : Formulas.Not(Decided(formula));
        }

        switch (formula)
        {
            case Negation negation:
                return Fold(negation.Operand, !value);
            case Conjunction or Disjunction:
                bool isAll = value == formula is Conjunction;
                Formula joined = Junction(isAll, formula.Children.Select(operand => Fold(operand, value)));
                Formula[] conditions = (isAll ? joined is Conjunction : joined is Disjunction) ? [.. joined.Children.Where(IsCondition)] : [];
                return conditions.Length > 1 && ValueOf(Decided(Junction(isAll, conditions))) is bool constant
                    ? Junction(isAll, [Truth(constant), .. joined.Children.Except(conditions)])
                    : joined;
            case Next next:
                Formula later = Fold(next.Operand, value);
                return ValueOf(later) is null ? new Next(later) : later;
            case Until or Release:
                Formula right = Fold(formula.Children[1], value);
                return ValueOf(right) is null ? Temporal(value == formula is Until, Fold(formula.Children[0], value), right) : right;
            case Quantified quantified:
                return Quantify(quantified.IsUniversal == value, Fold(quantified.Path, value));
            case Equivalence or Knowledge:
                return value ? formula : Formulas.Not(formula);
            default:
                throw InternalErrorException.Unhandled(formula);
        }
    }

    /// <summary>Left U right. The rules for R are their duals.</summary>
    private Formula Temporal(bool isUntil, Formula left, Formula right)
    {
        if (IsCondition(left) && IsCondition(right) && ValueOf(left) is null)
        {
            // The left side matters only where the right side does not settle it.
            left = ValueOf(Decided(Junction(!isUntil, [left, right]))) == isUntil ? Truth(isUntil)
                : ValueOf(Decided(Junction(isUntil, [left, Formulas.Not(right)]))) == !isUntil ? Truth(!isUntil)
                : left;
        }

        // f U F g is F g, and f U G F g is G F g. Where EF g comes true, it is true already.
        if (ValueOf(left) == !isUntil || Under(right, isUntil) is not null || (Under(right, !isUntil) is Formula inner && Under(inner, isUntil) is not null)
            || (hasRuns && right is Quantified some && some.IsUniversal != isUntil && Under(some.Path, isUntil) is not null))
        {
            return right;
        }

        // F (f U g) is F g.
        return ValueOf(left) == isUntil && (isUntil ? right is Until : right is Release) ? Temporal(isUntil, left, right.Children[1])
            : isUntil ? new Until(left, right)
            : new Release(left, right);
    }

    private Formula Quantify(bool isUniversal, Formula path)
    {
        if (ValueOf(path) == isUniversal || (hasRuns && path.IsStateFormula()))
        {
            return path;
        }

        // EF Q(f U g) is EF g, and AF A(f U g) is AF g; and so for their duals.
        bool isUntil = path is Until;
        return hasRuns && Under(path, isUntil) is Quantified inner && (isUntil ? inner.Path is Until : inner.Path is Release)
            && inner.Path.Children[1].IsStateFormula() && (isUniversal != isUntil || inner.IsUniversal == isUniversal)
            ? Quantify(isUniversal, Temporal(isUntil, Truth(isUntil), inner.Path.Children[1]))
            : new Quantified(isUniversal, path);
    }

    /// <summary>The same as the formula in the only initial state, and on the runs from it.</summary>
    private Formula AtStart(Formula formula)
    {
        switch (formula)
        {
            case var _ when IsCondition(formula):
                return Truth(prover.Holds(formula, prover.Start));
            case Negation negation:
                return Formulas.Not(AtStart(negation.Operand));
            case Conjunction or Disjunction:
                return Junction(formula is Conjunction, formula.Children.Select(AtStart));
            case Until or Release:
                bool isUntil = formula is Until;
                Formula right = AtStart(formula.Children[1]);
                return ValueOf(right) == isUntil || ValueOf(AtStart(formula.Children[0])) == !isUntil ? right : formula;
            case Quantified quantified:
                return Quantify(quantified.IsUniversal, AtStart(quantified.Path));
            default:
                return formula;
        }
    }
}
