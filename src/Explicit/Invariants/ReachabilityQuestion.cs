using ExplicitCheck.Models;

namespace ExplicitCheck.Explicit;

/// <summary>A formula without temporal operators, and the value whose reachability is in question.</summary>
internal sealed record Target(Formula Formula, bool Value);

/// <summary>A path quantifier that has a witness just if one of the targets can be reached, such as AG or EF.</summary>
internal sealed record ReachabilityQuestion(Quantified Formula, IReadOnlyList<Target> Targets)
{
    /// <summary>
    /// The questions that settle a spec; null if it needs edges. One search does not tell from which initial states a target is
    /// reached, so with several of those, any answer of yes must break the spec.
    /// </summary>
    public static List<ReachabilityQuestion>? Of(Model model, Formula spec, Func<bool> hasOneInitialState)
    {
        List<ReachabilityQuestion> questions = [];
        return model.Fairness.IsAlwaysFeasible && Collect(spec, questions) && (IsBrokenByAnyWitness(spec, value: true) || hasOneInitialState()) ? questions : null;
    }

    private static bool Collect(Formula formula, List<ReachabilityQuestion> questions)
    {
        if (formula is Quantified quantified)
        {
            List<Target> targets = [];
            questions.Add(new ReachabilityQuestion(quantified, targets));
            return Collect(quantified.Path, !quantified.IsUniversal, targets);
        }

        return formula is Negation or Conjunction or Disjunction or Equivalence && formula.Children.All(operand => Collect(operand, questions));
    }

    /// <summary>Whether some run gives the path formula this value just if it reaches one of the targets.</summary>
    private static bool Collect(Formula path, bool value, List<Target> targets)
    {
        switch (path)
        {
            case Until { IsEventually: true } when value:
            case Release { IsAlways: true } when !value:
                targets.Add(new Target(path.Children[1], value));
                return path.Children[1].Descendants().All(part => part is Atom or Deadlock or Negation or Conjunction or Disjunction or Equivalence or Knowledge);
            case Negation negation:
                return Collect(negation.Operand, !value, targets);
            case Conjunction when !value:
            case Disjunction when value:
                return path.Children.All(operand => Collect(operand, value, targets));
            default:
                return false;
        }
    }

    private static bool IsBrokenByAnyWitness(Formula formula, bool value) => formula switch
    {
        Quantified quantified => quantified.IsUniversal == value,
        Negation negation => IsBrokenByAnyWitness(negation.Operand, !value),
        Conjunction or Disjunction => value == formula is Conjunction && formula.Children.All(operand => IsBrokenByAnyWitness(operand, value)),
        _ => false,
    };
}
