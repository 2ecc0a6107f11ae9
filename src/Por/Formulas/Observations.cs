using ExplicitCheck.Models;

namespace ExplicitCheck.Por;

/// <summary>What formulas can see of a state.</summary>
/// <param name="Conditions">Their atoms. None of these faults.</param>
/// <param name="Knowers">The set J: the agents named in knowledge operators and coalitions.</param>
internal sealed record Observations(IReadOnlyList<Expression> Conditions, IReadOnlyList<Agent> Knowers, bool SeesDeadlock)
{
    public static Observations Of(IEnumerable<Formula> formulas)
    {
        Formula[] parts = [.. formulas.SelectMany(Formulas.Descendants)];
        return new Observations(
            [.. parts.OfType<Atom>().Select(atom => FaultConditions.Total(atom.Condition)).Where(condition => condition is not Constant).Distinct()],
            [.. parts.SelectMany(IEnumerable<Agent> (part) => part switch { Knowledge knowledge => knowledge.Agents, Coalition coalition => coalition.Agents, _ => [] }).Distinct()],
            Array.Exists(parts, part => part is Deadlock));
    }

    /// <summary>When the formulas' atoms fault.</summary>
    public static Expression[] FaultsOf(IEnumerable<Formula> formulas) =>
        [.. formulas.SelectMany(Formulas.Conditions).Select(FaultConditions.Of).Where(fault => fault != Expressions.False).Distinct()];
}
