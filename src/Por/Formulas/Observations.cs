namespace ExplicitCheck.Por;

/// <summary>What formulas can see of a state.</summary>
/// <param name="Conditions">Their atoms. None of these faults.</param>
/// <param name="Knowers">The set J: the agents named in knowledge operators and coalitions.</param>
internal sealed record Observations(IReadOnlyList<Expression> Conditions, IReadOnlyList<Agent> Knowers, bool SeesDeadlock)
{
    public static Observations Of(SpecProfile profile) =>
        new([.. profile.Conditions.Select(FaultConditions.Total).Where(condition => condition is not Constant).Distinct()],
            profile.Knowers, profile.ReadsDeadlock);

    /// <summary>When the atoms fault.</summary>
    public static Expression[] FaultsOf(SpecProfile profile) =>
        [.. profile.Conditions.Select(FaultConditions.Of).Where(fault => fault != Expressions.False).Distinct()];
}
