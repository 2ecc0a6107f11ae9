namespace ExplicitCheck.Models;

/// <summary>Tells from a formula's shape how much of the state space it can see.</summary>
internal sealed class Fragments
{
    private readonly Dictionary<Formula, bool> labels = new(ReferenceEqualityComparer.Instance);

    /// <summary>Whether it only asks which states can be reached: it combines timeless formulas, and AG and EF of those.</summary>
    public static bool IsReachability(Formula formula) => formula switch
    {
        Quantified { IsUniversal: true, Path: Release { IsAlways: true } always } => always.Right.IsTimeless(),
        Quantified { IsUniversal: false, Path: Until { IsEventually: true } eventually } => eventually.Right.IsTimeless(),
        _ => formula.IsConnective() ? formula.Children.All(IsReachability) : formula.IsTimeless(),
    };

    /// <summary>Whether a run that decides any of its outermost quantifiers, from any initial state, takes the value from the formula.</summary>
    public static bool IsBrokenByAnyWitness(Formula formula, bool value = true) => formula switch
    {
        Quantified quantified => quantified.IsUniversal == value,
        Negation negation => IsBrokenByAnyWitness(negation.Operand, !value),
        Conjunction or Disjunction => value == formula is Conjunction && formula.Children.All(operand => IsBrokenByAnyWitness(operand, value)),
        _ => false,
    };

    /// <summary>Whether finitely many runs and look-alike states can show that the formula has the truth value.</summary>
    public static bool CanShow(Formula formula, bool truth) => formula switch
    {
        Negation negation => CanShow(negation.Operand, !truth),
        Conjunction or Disjunction when truth == formula is Disjunction => formula.Children.Any(operand => CanShow(operand, truth)),
        Equivalence => formula.Descendants().All(part => part is not (Quantified or Knowledge or Fixpoint or Coalition)),
        Until or Release => CanShow(formula.Children[1], truth),
        Quantified quantified => quantified.IsUniversal != truth && CanShow(quantified.Path, truth),
        Knowledge knowledge => !truth && CanShow(knowledge.Operand, false),
        Fixpoint or FixpointVariable or Coalition => false,
        _ => formula.Children.All(operand => CanShow(operand, truth)),
    };

    /// <summary>Whether its only path quantifiers are the implicit A of the whole and of each operand of knowledge.</summary>
    public static bool IsWrittenAsLtl(Formula formula, bool mayQuantify = true) =>
        (formula is not Quantified quantified || (mayQuantify && quantified.IsUniversal))
        && formula.Children.All(operand => IsWrittenAsLtl(operand, formula is Knowledge));

    /// <summary>Whether two models agree on it if they have the same runs: up to stuttering, unless it has X.</summary>
    public bool IsLinear(Formula spec) =>
        spec.IsConnective() ? spec.Children.All(IsLinear) : IsRefutedByOneRun(spec, claim: true) || IsRefutedByOneRun(spec, claim: false);

    /// <summary>Whether it combines coalitions that have no path quantifier or other coalition below them, except as LTLK allows.</summary>
    public bool IsOutermostAbility(Formula spec) =>
        spec is Coalition coalition ? IsLinearPath(coalition.Path) : spec.IsConnective() ? spec.Children.All(IsOutermostAbility) : IsLabel(spec);

    /// <summary>Whether its value follows from the atoms and the knowers' local states, in the same way in two such models.</summary>
    public bool IsLabel(Formula formula) => labels.Remember(formula, () => formula switch
    {
        Atom or Deadlock => true,
        Knowledge knowledge => IsRefutedByOneRun(knowledge.Operand, claim: true),
        _ => formula.IsConnective() && formula.Children.All(IsLabel),
    });

    private bool IsLinearPath(Formula path) => IsLabel(path) || ((path.IsTemporal() || path.IsConnective()) && path.Children.All(IsLinearPath));

    /// <summary>Whether a single run shows it wherever the formula does not have the claimed value. So it is with AG (p -> AF q).</summary>
    private bool IsRefutedByOneRun(Formula formula, bool claim) => IsLinearPath(formula) || formula switch
    {
        Negation negation => IsRefutedByOneRun(negation.Operand, !claim),
        Conjunction or Disjunction => (claim == formula is Conjunction || formula.Children.Count(operand => !IsLabel(operand)) == 1)
            && formula.Children.All(operand => IsRefutedByOneRun(operand, claim)),
        Quantified quantified => quantified.IsUniversal == claim && IsRefutedByOneRun(quantified.Path, claim),
        Release { IsAlways: true } always => claim && IsRefutedByOneRun(always.Right, claim),
        Until { IsEventually: true } eventually => !claim && IsRefutedByOneRun(eventually.Right, claim),
        _ => false,
    };
}
