namespace ExplicitCheck.Models;

/// <summary>A formula without temporal operators, and the value whose reachability is in question.</summary>
internal sealed record Target(Formula Formula, bool Value);

/// <summary>A path quantifier that has a witness just if one of the targets can be reached, such as AG or EF.</summary>
internal sealed record ReachabilityQuestion(Quantified Formula, IReadOnlyList<Target> Targets)
{
    /// <summary>
    /// The questions that settle a spec; null if it needs edges. One search does not tell from which initial states a target is
    /// reached, so with several of those, any answer of yes must break the spec.
    /// </summary>
    public static IReadOnlyList<ReachabilityQuestion>? Of(Model model, SpecProfile spec, Func<bool> hasOneInitialState) =>
        model.Fairness.IsAlwaysFeasible && spec.Questions is not null && (Fragments.IsBrokenByAnyWitness(spec.Formula) || hasOneInitialState())
            ? spec.Questions
            : null;

    /// <summary>The questions that a formula combines; null if it has any other part.</summary>
    public static List<ReachabilityQuestion>? In(Formula formula)
    {
        List<ReachabilityQuestion> questions = [];
        return Collect(formula, questions) ? questions : null;
    }

    private static bool Collect(Formula formula, List<ReachabilityQuestion> questions)
    {
        if (formula is Quantified quantified)
        {
            List<Target> targets = [];
            questions.Add(new ReachabilityQuestion(quantified, targets));
            return Collect(quantified.Path, !quantified.IsUniversal, targets);
        }

        return formula.IsConnective() && formula.Children.All(operand => Collect(operand, questions));
    }

    /// <summary>Whether some run gives the path formula this value just if it reaches one of the targets.</summary>
    private static bool Collect(Formula path, bool value, List<Target> targets)
    {
        switch (path)
        {
            case Until { IsEventually: true } when value:
            case Release { IsAlways: true } when !value:
                targets.Add(new Target(path.Children[1], value));
                return path.Children[1].IsTimeless();
            case Negation negation:
                return Collect(negation.Operand, !value, targets);
            case Conjunction when !value:
            case Disjunction when value:
                return path.Children.All(operand => Collect(operand, value, targets));
            default:
                return false;
        }
    }
}
