namespace ExplicitCheck.Models;

/// <summary>Gives the coalitions of a spec imperfect information.</summary>
internal static class Uniformity
{
    public static Spec Impose(Spec spec) =>
        SpecProfile.Of(spec).HasCoalitions ? spec with { Formula = Impose(spec.Formula, isOutermost: true) } : spec;

    private static Formula Impose(Formula formula, bool isOutermost)
    {
        Formula inner = formula.MapChildren(operand => Impose(operand, isOutermost && formula.IsConnective()));

        // One step of nobody's has no picks, and stays a question about each state by itself.
        return inner is Coalition coalition && !(coalition is { Agents: [], Path: Next next } && next.Operand.IsStateFormula())
            ? coalition with { IsUniform = true, IsOutermost = isOutermost }
            : inner;
    }
}
