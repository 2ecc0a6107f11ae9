using ExplicitCheck.Checking;

namespace ExplicitCheck;

/// <summary>Audits a partial order reduction of your own, as <see cref="CheckOptions.Audit"/> does those of the checker.</summary>
public static class ReductionAudit
{
    /// <summary>Builds the reduced and the full graph, and checks each reduced set against what each of the model's specs needs.</summary>
    /// <param name="model">The model, with the specs that the reduction is meant to keep.</param>
    /// <param name="choose">Gives the events to fire. It is called once for each state reached, breadth first, on one thread.</param>
    /// <param name="options">The limits on time and memory.</param>
    /// <param name="cancellation">Stops the audit.</param>
    /// <returns>The first breach; null if there is none.</returns>
    /// <exception cref="ArgumentException">
    /// The model is synchronous, has no spec or one about the past, or an event was chosen that is not enabled.
    /// </exception>
    /// <exception cref="OperationCanceledException">A limit was met or the audit was cancelled, so it has no answer.</exception>
    /// <exception cref="ModelFaultException">A state of the reduced graph does something undefined.</exception>
    public static AuditBreach? Run(
        LoadedModel model, Func<AuditedState, IEnumerable<AuditedEvent>> choose, CheckOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(choose);
        if (model.Model.Specs.Count == 0 || model.Model.IsSynchronous || model.Model.Specs.Any(spec => SpecProfile.Of(spec).HasPast))
        {
            throw new ArgumentException("An audit needs an interleaved model with at least one spec, and none about the past.", nameof(model));
        }

        try
        {
            return Job.Run(model, options, job => FirstBreach(job, choose), cancellation);
        }
        catch (LimitException limit)
        {
            throw new OperationCanceledException($"The audit did not finish: {limit.Message}.", cancellation);
        }
    }

    /// <summary>Audits one of the checker's own reductions, which waives nothing, and counts its reduced sets.</summary>
    internal static long Require(Job job, ReductionPlan plan, Spec spec, StateGraph? reduced)
    {
        (AuditBreach? breach, long sets) = Of(job, plan, spec, reduced);
        return breach is null ? sets : throw new InternalErrorException($"The audit of the reduction for {spec.Name} failed. {breach}");
    }

    /// <summary>Holds one of the checker's own reductions to every rule, those that it waives too.</summary>
    /// <param name="reduced">The finished graph with its events; null to build it here.</param>
    internal static (AuditBreach? Breach, long Sets) Of(Job job, ReductionPlan plan, Spec spec, StateGraph? reduced)
    {
        job.Budget.Phase = $"auditing the reduction for {spec.Name}";
        using StateGraph? own = reduced is null ? new StateGraph(job.Compiled, hasEvents: true, job.Budget, job.Options.Threads) : null;
        StateGraph graph = reduced ?? own!;
        if (own is not null)
        {
            plan.Start(own).Run();
        }

        Goals? goals = plan.Kind == Reduction.Goal ? Goals.Of(spec.Formula, Rules.None) : plan.Goals;
        Breach? breach = BreachOf(graph, spec.Formula, demands => Audit.Of(graph, demands, goals));
        return (breach is null ? null : new AuditBreach(job.Model, breach), ReducedStates(graph).LongCount());
    }

    /// <summary>Fills an empty graph with what a user's reduction keeps.</summary>
    internal static void Build(StateGraph graph, Func<AuditedState, IEnumerable<AuditedEvent>> choose) =>
        new GraphSearch(graph, () => new Chooser(graph.Compiled, choose)).Run();

    internal static AuditBreach? FirstBreach(Job job, Func<AuditedState, IEnumerable<AuditedEvent>> choose)
    {
        using var graph = new StateGraph(job.Compiled, hasEvents: true, job.Budget);
        Build(graph, choose);
        return job.Model.Specs.Select(spec => BreachOf(graph, spec.Formula, demands => OfAnyReduction(graph, demands))).OfType<Breach>()
            .Select(breach => new AuditBreach(job.Model, breach)).FirstOrDefault();
    }

    private static IEnumerable<int> ReducedStates(StateGraph graph) =>
        Enumerable.Range(0, graph.Count).Where(state => graph.ExpansionOf(state) == Expansion.Reduced);

    /// <summary>It is enough to keep the goals, but a breach reads better in terms of visibility.</summary>
    private static Breach? OfAnyReduction(StateGraph graph, Demands demands) =>
        demands.Preservation != Preservation.Reachability ? Audit.Of(graph, demands, goals: null)
        : Audit.Of(graph, demands, Goals.Of(demands.Spec, Rules.None)) is Breach breach ? Audit.Of(graph, demands, Goals.Everywhere(demands.Spec)) ?? breach
        : null;

    private static Breach? BreachOf(StateGraph graph, Formula spec, Func<Demands, Breach?> audit)
    {
        try
        {
            return audit(Demands.Of(graph.Model, SpecProfile.Of(spec)));
        }
        catch (UnanalysableException obstacle)
        {
            return ReducedStates(graph).Select(state =>
                new Breach("none", $"no reduction is sound: {obstacle.Message}", graph.RunTo(state), new Run([graph.Values(state)], []))).FirstOrDefault();
        }
    }

    private sealed class Chooser(CompiledModel compiled, Func<AuditedState, IEnumerable<AuditedEvent>> choose) : IEventSelector
    {
        private readonly AuditedEvent[] all = [.. compiled.Model.Events.Select(AuditedEvent.Of)];

        public void Select(ReadOnlySpan<ulong> state, Span<ulong> events)
        {
            AuditedEvent[] enabled = [.. events.ToArray().Members().Select(@event => all[@event])];
            AuditedEvent[] chosen = [.. choose(new AuditedState(compiled.Model, compiled.Layout.Unpack(state), enabled))];
            if (chosen.Except(enabled).FirstOrDefault() is AuditedEvent stray)
            {
                throw new ArgumentException($"The reduction chose {stray.Action}, which is not enabled.");
            }

            Bits.Fill(events, Array.ConvertAll(chosen, @event => @event.Number));
        }
    }
}
