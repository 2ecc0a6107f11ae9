namespace ExplicitCheck.Por;

/// <summary>What a reduction must keep of the state space, from least to most.</summary>
internal enum Preservation
{
    /// <summary>Which observations can be reached from each state.</summary>
    Reachability,

    /// <summary>The runs, up to stuttering.</summary>
    LinearTime,

    /// <summary>The tree of runs, up to stuttering.</summary>
    BranchingTime,
}

/// <summary>What one spec asks of a reduction. The reductions and the audit both start from this.</summary>
/// <param name="Evaluated">The spec with the fairness conditions.</param>
internal sealed record Demands(Preservation Preservation, Formula Spec, SpecProfile Evaluated)
{
    /// <summary>The groups whose fairness can change the verdict.</summary>
    public IReadOnlyList<FairGroup> FairGroups { get; init; } = [];

    /// <summary>The agents whose strategies are in question. Each event in which one takes part is visible.</summary>
    public IReadOnlyList<Agent> Players { get; init; } = [];

    /// <exception cref="UnanalysableException">No reduction is sound for the spec.</exception>
    public static Demands Of(Model model, SpecProfile spec, Rules waived = Rules.None)
    {
        SpecProfile evaluated = waived.HasFlag(Rules.Justice) ? spec : spec.WithJustice(model);
        if (evaluated.HasNext && !waived.HasFlag(Rules.NoNext))
        {
            throw new UnanalysableException("X counts single steps, and a reduction changes their order");
        }

        var fragments = new Fragments();
        var demands = new Demands(Preservation.BranchingTime, spec.Formula, evaluated);
        if (evaluated.HasCoalitions)
        {
            string? obstacle = evaluated.HasPerfectInformation ? "a strategy with perfect information can depend on the order of any two steps"
                : !fragments.IsOutermostAbility(spec.Formula) || !model.Fairness.IsEmpty ? "only outermost coalitions over LTLK without fairness allow one"
                : null;
            return obstacle is null
                ? demands with { Players = [.. spec.Coalitions.SelectMany(coalition => coalition.Agents).Distinct()] }
                : throw new UnanalysableException(obstacle);
        }

        // Weak and strong fairness rule out no finite run.
        if (model.Fairness.IsAlwaysFeasible && spec.AsksReachability)
        {
            return demands with { Preservation = Preservation.Reachability };
        }

        bool isLinear = spec.IsLinear && (waived.HasFlag(Rules.Justice) || model.Fairness.Justice.All(fragments.IsLabel));
        return demands with { Preservation = isLinear ? Preservation.LinearTime : Preservation.BranchingTime, FairGroups = model.Fairness.Groups };
    }
}
