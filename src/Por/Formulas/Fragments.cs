using ExplicitCheck.Models;

namespace ExplicitCheck.Por;

/// <summary>Tells from a formula's shape how much of the state space it can see. No formula here has X.</summary>
internal sealed class Fragments
{
    private readonly Dictionary<Formula, bool> labels = new(ReferenceEqualityComparer.Instance);

    public static bool IsConnective(Formula formula) => formula is Negation or Conjunction or Disjunction or Equivalence;

    /// <summary>Whether it has no temporal operator, fixpoint or coalition.</summary>
    public static bool IsTimeless(Formula formula) => formula.Descendants().All(part => part is Atom or Deadlock or Knowledge || IsConnective(part));

    /// <summary>Whether it only asks which states can be reached: it combines timeless formulas, and AG and EF of those.</summary>
    public static bool IsReachability(Formula formula) => formula switch
    {
        Quantified { IsUniversal: true, Path: Release { IsAlways: true } always } => IsTimeless(always.Right),
        Quantified { IsUniversal: false, Path: Until { IsEventually: true } eventually } => IsTimeless(eventually.Right),
        _ => IsConnective(formula) ? formula.Children.All(IsReachability) : IsTimeless(formula),
    };

    /// <summary>Whether two models agree on it if they have the same runs up to stuttering.</summary>
    public bool IsLinear(Formula spec) =>
        IsConnective(spec) ? spec.Children.All(IsLinear) : IsRefutedByOneRun(spec, claim: true) || IsRefutedByOneRun(spec, claim: false);

    /// <summary>Whether it combines coalitions that have no path quantifier or other coalition below them, except as LTLK allows.</summary>
    public bool IsOutermostAbility(Formula spec) =>
        spec is Coalition coalition ? IsLinearPath(coalition.Path) : IsConnective(spec) ? spec.Children.All(IsOutermostAbility) : IsLabel(spec);

    /// <summary>Whether its value follows from the atoms and the knowers' local states, in the same way in two such models.</summary>
    public bool IsLabel(Formula formula)
    {
        if (!labels.TryGetValue(formula, out bool isLabel))
        {
            labels[formula] = isLabel = formula switch
            {
                Atom or Deadlock => true,
                Knowledge knowledge => IsRefutedByOneRun(knowledge.Operand, claim: true),
                _ => IsConnective(formula) && formula.Children.All(IsLabel),
            };
        }

        return isLabel;
    }

    private bool IsLinearPath(Formula path) => IsLabel(path) || ((path is Until or Release || IsConnective(path)) && path.Children.All(IsLinearPath));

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
