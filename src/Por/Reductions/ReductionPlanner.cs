namespace ExplicitCheck.Por;

/// <summary>Finds the reduction that is sound for each spec of a model. The model is analysed once, when a spec first needs it.</summary>
/// <param name="waived">With any, the plans are unsound, and no two specs share one.</param>
internal sealed class ReductionPlanner(CompiledModel compiled, Budget budget, Rules waived = Rules.None)
{
    private readonly Lazy<ModelAnalysis> analysis = new(() => new ModelAnalysis(compiled.Model, budget, waived));

    /// <summary>Whether <see cref="Reduction.Auto"/> may suspend a reduction that does not pay.</summary>
    public bool IsPaced { get; init; } = true;

    public bool IsAnalysed => analysis.IsValueCreated;

    /// <param name="explain">Whether to count why states are not reduced.</param>
    public ReductionPlan Plan(SpecProfile spec, Reduction asked, bool explain)
    {
        if (asked == Reduction.None)
        {
            return new ReductionPlan(compiled, reason: null);
        }

        try
        {
            Demands demands = Demands.Of(compiled.Model, spec, waived);
            ObstacleLog? log = explain ? new ObstacleLog(budget) : null;
            Pace? pace = asked == Reduction.Auto && IsPaced && !explain ? new Pace(budget) : null;
            return demands.Preservation == Preservation.Reachability && asked != Reduction.Ample
                ? KeepGoals(demands, asked, log, pace)
                : KeepRuns(demands, asked, log, pace);
        }
        catch (UnanalysableException obstacle)
        {
            return new ReductionPlan(compiled, $"no reduction: {obstacle.Message}");
        }
    }

    private ReductionPlan KeepGoals(Demands demands, Reduction asked, ObstacleLog? log, Pace? pace)
    {
        Goals goals = Goals.Of(demands.Spec, waived);
        bool onlyDeadlocks = goals.NeedOneStateEach && goals.Each.All(goal => goal is Deadlock);
        bool isDirected = asked != Reduction.Stubborn && !goals.AreEverywhere && !onlyDeadlocks;
        goals = isDirected || onlyDeadlocks ? goals : Goals.Everywhere(demands.Spec);
        var steering = new Steering(analysis.Value, goals, demands);
        object key = isDirected || onlyDeadlocks || waived != Rules.None || Observations.FaultsOf(demands.Evaluated).Length > 0
            ? (demands.Spec, isDirected)
            : ValueList.Create<ulong>(steering.Harmful);
        return new ReductionPlan(
            compiled, isDirected ? Reduction.Goal : Reduction.Stubborn, demands, key, () => new GoalSelector(analysis.Value, compiled, steering))
        {
            Goals = goals,
            Log = log,
            Pace = pace,
        };
    }

    private ReductionPlan KeepRuns(Demands demands, Reduction asked, ObstacleLog? log, Pace? pace)
    {
        Observations observations = Observations.Of(demands.Evaluated);
        if (!waived.HasFlag(Rules.AtomFaults))
        {
            observations = observations with { Conditions = [.. observations.Conditions, .. Observations.FaultsOf(demands.Evaluated)] };
        }

        var roles = new EventRoles(analysis.Value, observations, demands);
        if (pace is not null && !StubbornSelector.Seeds(analysis.Value, roles).Members().Any(@event => @event < compiled.Model.Events.Count))
        {
            return new ReductionPlan(compiled, "no reduction: the spec or the fairness can see every action");
        }

        Reduction kind = asked == Reduction.Ample ? asked : Reduction.Stubborn;
        bool isSingle = kind == Reduction.Ample || demands.Preservation == Preservation.BranchingTime;
        object key = waived != Rules.None ? (kind, demands.Spec) : (kind, isSingle, ValueList.Create<ulong>([.. roles.VisibleBits, .. roles.Unfair]));

        // A fair group must get its turn even if nothing visible depends on it. The goals are made now, while the plan can still give way.
        Goal[]? faults = isSingle || (demands.FairGroups.Count > 0 && !waived.HasFlag(Rules.FairTurns)) ? null : Goal.OfFaults(analysis.Value);
        Selector NewSelector() => isSingle && !waived.HasFlag(Rules.SingleEvent)
            ? new AmpleSelector(analysis.Value, compiled, roles)
            : new StubbornSelector(analysis.Value, compiled, roles);
        return new ReductionPlan(compiled, kind, demands, key, NewSelector)
        {
            Log = log,
            Pace = pace,
            Waived = waived,
            CycleSelectors = faults is null ? null : () => new CycleSelector(analysis.Value, compiled, roles, faults),
        };
    }
}
