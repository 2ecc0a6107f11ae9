using ExplicitCheck.Checking;

namespace ExplicitCheck;

/// <summary>Searches seeded random models for one on which a reduction goes wrong, and shrinks it.</summary>
public static class ReductionSearch
{
    /// <summary>Holds a partial order reduction of your own against the full state space of one small model after another.</summary>
    /// <param name="reduction">Gives, for a model, the function that chooses the events to fire, as <see cref="ReductionAudit.Run"/> takes it.</param>
    /// <param name="features">The specs and the models that the reduction is meant for.</param>
    /// <param name="seed">The same seed tries the same models.</param>
    /// <param name="options">The limits on time, a minute by default, and on memory.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <returns>Null if none was found in time, which proves nothing.</returns>
    /// <exception cref="ArgumentException">The features name no kind of spec, or an event was chosen that is not enabled.</exception>
    /// <exception cref="OperationCanceledException">The search was cancelled, or ran out of memory.</exception>
    public static ReductionCounterexample? Find(
        Func<SampledModel, Func<AuditedState, IEnumerable<AuditedEvent>>> reduction,
        SampleFeatures features = SampleFeatures.Invariants | SampleFeatures.LinearTime,
        int seed = 0,
        CheckOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(reduction);
        try
        {
            return new Hunt(options ?? new CheckOptions(), cancellation).Run(features, seed, (job, text) =>
            {
                var model = new SampledModel(text, job.Model);
                using var graph = new StateGraph(job.Compiled, hasEvents: true, job.Budget);
                ReductionAudit.Build(graph, reduction(model));
                bool holds = new GraphCheck(graph).Decide(job.Model.Specs[0].Formula, isFinished: true)!.Holds;
                return [new(holds ? Verdict.Holds : Verdict.Fails, null, () => ReductionAudit.FirstBreach(job, reduction(model)))];
            }).Found;
        }
        catch (LimitException limit)
        {
            throw new OperationCanceledException($"The search did not finish: {limit.Message}.", cancellation);
        }
    }

    /// <summary>The same search against the checker's own reductions, without one of their rules.</summary>
    /// <exception cref="LimitException">The search was cancelled, or ran out of memory.</exception>
    internal static (ReductionCounterexample? Found, int Tried) Without(Waiver rule, int seed, CheckOptions options, CancellationToken cancellation) =>
        new Hunt(options, cancellation).Run(FeaturesFor(rule), seed, (job, _) => Weakened(job, rule));

    /// <summary>Unless the spec only asks what can be reached, auto is stubborn.</summary>
    private static IEnumerable<Hunt.Answer> Weakened(Job job, Waiver rule) =>
        from reduction in (Reduction[])[Reduction.Ample, Reduction.Stubborn, Reduction.Auto]
        where reduction != Reduction.Auto || SpecProfile.Of(job.Model.Specs[0]).AsksReachability
        let options = job.Options with { Reduction = reduction, Waived = [rule.Name] }
        let verdict = Hunt.VerdictOf(job with { Options = options })
        where verdict is not null
        select new Hunt.Answer(
            verdict.Value,
            $"--por {reduction.ToString().ToLowerInvariant()} --waive {rule.Name}",
            () => Checks.Run(job with { Options = options with { Audit = true } })[0].Breach);

    /// <summary>A rule about knowledge, fairness or faults can go wrong only on a model that has them.</summary>
    private static SampleFeatures FeaturesFor(Waiver rule) => rule.Rules switch
    {
        Rules.LocalStates or Rules.PastTheGoal or Rules.LookAlikes => SampleFeatures.Knowledge,
        Rules.SingleEvent => SampleFeatures.BranchingTime,
        Rules.InvisibleKept or Rules.VisibleOrder => SampleFeatures.LinearTime,
        Rules.DeadlockVisible => SampleFeatures.Deadlock,
        Rules.NoNext => SampleFeatures.Next,
        Rules.Justice => SampleFeatures.LinearTime | SampleFeatures.FairnessCondition,
        Rules.FairGroups or Rules.FairTurns => SampleFeatures.LinearTime | SampleFeatures.FairAgent,
        Rules.GuardFaults or Rules.StatementFaults or Rules.AtomFaults or Rules.FaultsAreGoals => SampleFeatures.Invariants | SampleFeatures.Faults,
        _ => SampleFeatures.Invariants | SampleFeatures.LinearTime,
    };
}
