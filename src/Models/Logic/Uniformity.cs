namespace ExplicitCheck.Models;

/// <summary>Gives the coalitions of a spec imperfect information.</summary>
internal static class Uniformity
{
    public static Spec Impose(Spec spec) =>
        spec.Formula.Descendants().Any(part => part is Coalition) ? spec with { Formula = Impose(spec.Formula, isOutermost: true) } : spec;

    private static Formula Impose(Formula formula, bool isOutermost)
    {
        bool isConnective = formula is Negation or Conjunction or Disjunction or Equivalence;
        Formula inner = formula.MapChildren(operand => Impose(operand, isOutermost && isConnective));

        // One step of nobody's has no picks, and stays a question about each state by itself.
        return inner is Coalition coalition && !(coalition is { Agents: [], Path: Next next } && next.Operand.IsStateFormula())
            ? coalition with { IsUniform = true, IsOutermost = isOutermost }
            : inner;
    }
}
