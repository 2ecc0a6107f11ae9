using ExplicitCheck.Explicit;
using ExplicitCheck.Models;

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
/// <param name="Formulas">The spec, and the fairness conditions.</param>
internal sealed record Demands(Preservation Preservation, IReadOnlyList<Formula> Formulas)
{
    public Formula Spec => Formulas[0];

    /// <summary>The groups whose fairness can change the verdict.</summary>
    public IReadOnlyList<FairGroup> FairGroups { get; init; } = [];

    /// <summary>The agents whose strategies are in question. Each event in which one takes part is visible.</summary>
    public IReadOnlyList<Agent> Players { get; init; } = [];

    /// <exception cref="UnanalysableException">No reduction is sound for the spec.</exception>
    public static Demands Of(Model model, Formula spec, Rules waived = Rules.None)
    {
        Formula[] justice = waived.HasFlag(Rules.Justice) ? [] : [.. model.Fairness.Justice];
        Formula[] formulas = [spec, .. justice], parts = [.. formulas.SelectMany(Models.Formulas.Descendants)];
        if (Array.Exists(parts, part => part is Next) && !waived.HasFlag(Rules.NoNext))
        {
            throw new UnanalysableException("X counts single steps, and a reduction changes their order");
        }

        var fragments = new Fragments();
        if (parts.OfType<Coalition>().ToArray() is { Length: > 0 } coalitions)
        {
            return !coalitions.All(coalition => coalition.IsUniform) ? throw new UnanalysableException("a strategy with perfect information can depend on the order of any two steps")
                : !fragments.IsOutermostAbility(spec) || !model.Fairness.IsEmpty ? throw new UnanalysableException("only outermost coalitions over LTLK without fairness allow one")
                : new Demands(Preservation.BranchingTime, formulas) { Players = [.. coalitions.SelectMany(coalition => coalition.Agents).Distinct()] };
        }

        // Weak and strong fairness rule out no finite run.
        if (model.Fairness.IsAlwaysFeasible && (Fragments.IsReachability(spec) || ReachabilityQuestion.Of(model, spec, () => false) is not null))
        {
            return new Demands(Preservation.Reachability, formulas);
        }

        bool isLinear = waived.HasFlag(Rules.SingleEvent) || (fragments.IsLinear(spec) && Array.TrueForAll(justice, fragments.IsLabel));
        return new Demands(isLinear ? Preservation.LinearTime : Preservation.BranchingTime, formulas) { FairGroups = model.Fairness.Groups };
    }
}
