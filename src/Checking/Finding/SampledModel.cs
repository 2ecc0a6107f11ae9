namespace ExplicitCheck;

/// <summary>A random model with one spec, and the facts about it from which a reduction may work. Variables go by their names from the top level.</summary>
public sealed class SampledModel
{
    private readonly Model model;

    internal SampledModel(string text, Model model)
    {
        var spec = SpecProfile.Of(model.Specs[0]).WithJustice(model);
        (Text, this.model, Events) = (text, model, [.. model.Events.Select(AuditedEvent.Of)]);
        Observed = NamesOf(spec.Conditions.Concat(spec.Knowers.Seen().Terms).SelectMany(Expressions.Reads));
    }

    /// <summary>The model in the <c>.iis</c> language.</summary>
    public string Text { get; }

    /// <summary>All its events, whether they are enabled or not.</summary>
    public IReadOnlyList<AuditedEvent> Events { get; }

    /// <summary>The variables that the spec or a fairness condition reads, or that an agent sees whose knowledge is in question.</summary>
    public IReadOnlySet<string> Observed { get; }

    /// <summary>The variables that an event's guard or statements may read.</summary>
    public IReadOnlySet<string> Reads(AuditedEvent step) =>
        NamesOf(ClausesOf(step).SelectMany(clause => clause.Guard.Concat(clause.Body.Evaluates())).SelectMany(Expressions.Reads));

    /// <summary>The variables that an event may write.</summary>
    public IReadOnlySet<string> Writes(AuditedEvent step) => NamesOf(ClausesOf(step).SelectMany(clause => clause.Body.Writes()));

    private static HashSet<string> NamesOf(IEnumerable<Variable> variables) => [.. variables.Select(variable => variable.Name)];

    private ValueList<Clause> ClausesOf(AuditedEvent step) => model.Events[(step ?? throw new ArgumentNullException(nameof(step))).Number].Clauses;
}
