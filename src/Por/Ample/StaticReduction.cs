namespace ExplicitCheck.Por;

/// <summary>A reduction that is fixed before any search.</summary>
/// <param name="Urgent">Where one of these events is enabled, the first such is an ample set.</param>
/// <param name="Reason">Why it is not the reduction that was asked for.</param>
internal sealed record StaticPlan(ValueList<Event> Urgent, string? Reason = null);

/// <summary>
/// Static partial order reduction, after Kurshan, Levin, Minea, Peled and Yenigün (1998). Its ample sets are single events,
/// so it keeps all of CTL*K without X.
/// </summary>
internal sealed class StaticReduction(Model model, Budget budget)
{
    private ModelAnalysis Analysis => field ??= new ModelAnalysis(model, budget);

    /// <summary>
    /// C1: an event that commutes with all that can be enabled beside it stays enabled until it fires, so nothing dependent comes first.
    /// It commutes with the traps too, and so hides no fault.
    /// </summary>
    private int[] Persistent => field ??=
        [.. Enumerable.Range(0, Analysis.EventCount).Where(@event => !Analysis.Guards[@event].IsNever && !Analysis.Dependents(@event).Members.Any())];

    public StaticPlan Plan(SpecProfile spec, Reduction asked)
    {
        if (asked is Reduction.Auto or Reduction.None)
        {
            return new StaticPlan([]);
        }

        try
        {
            SpecProfile evaluated = spec.WithJustice(model);
            return Obstacle(evaluated) is string obstacle ? Unreduced(obstacle)
                : Urgent(evaluated) is not { Count: > 0 } urgent ? Unreduced("no event is invisible and independent in every state")
                : new StaticPlan(urgent, asked == Reduction.Ample ? null : "the BDD engine reduces by static ample sets only");
        }
        catch (Exception stop) when (stop is UnanalysableException or LimitException)
        {
            return Unreduced(stop.Message);
        }
    }

    private static StaticPlan Unreduced(string why) => new([], $"not reduced: {why}");

    private string? Obstacle(SpecProfile evaluated) =>
        evaluated.HasNext ? "X counts steps"
        : evaluated.HasCoalitions ? "no reduction is sound for a coalition with perfect information"
        : evaluated.ReadsDeadlock || model.Fairness.Groups.Count > 0
            ? "deadlock and fairness to agents read which events are enabled, and a static reduction changes that"
        : null;

    /// <summary>C3 and CJ leave out what the spec can see. C2 leaves out enough that the rest form no cycle.</summary>
    private ValueList<Event> Urgent(SpecProfile evaluated)
    {
        IReadOnlyList<Expression> atoms = evaluated.Conditions;
        IEnumerable<int> visible = Visibility.OfConditions(Analysis, atoms.Select(FaultConditions.Total).Concat(atoms.Select(FaultConditions.Of))).Members
            .Concat(Visibility.OfLocalStates(Analysis, evaluated.Knowers).Members);
        return [.. Termination.Among(Analysis, Persistent.Except(visible).Except(Analysis.Faulting)).Members.Select(@event => model.Events[@event])];
    }
}
