namespace ExplicitCheck.Models;

/// <summary>
/// Gives the places of a net as few bits as they seem to need. A search must meet any overflow of such a guess, and the next
/// guess is wider.
/// </summary>
internal sealed class Bounding(Model result) : ITransformation
{
    public const long MaximumTokens = (1L << 40) - 1;

    public Model Source => field ??= Widest(result);

    public Model Result => result;

    public string Description => $"{result.Variables.Count(IsGuessed)} places have guessed bounds, which are widened if a search overflows one";

    /// <summary>Why no search of the net can finish; null if one may.</summary>
    public string? Endlessness { get; private init; }

    /// <summary>Whether even the widest guess overflows, so that another search would tell nothing new.</summary>
    public bool IsExhausted { get; private init; }

    /// <summary>Null unless the model has a guessed bound.</summary>
    public static Bounding? Of(Model model) => model.Variables.Any(IsGuessed) ? new Bounding(model) : null;

    /// <summary>Every guess has all the room that a place may have.</summary>
    public static Model Widest(Model model) => model.Variables.Any(IsGuessed) ? WithBounds(model, _ => MaximumTokens) : model;

    /// <param name="bound">The new upper end of each place whose bound is guessed.</param>
    public static Model WithBounds(Model model, Func<Variable, long> bound)
    {
        ValueList<Variable> variables =
            [.. model.Variables.Select(variable => IsGuessed(variable) ? variable.Within(Domain.Range(0, bound(variable))) : variable)];
        var rebinding = new Rebinding(variables);
        ValueList<Event> events = [.. model.Events.Select(@event => new Event(@event.Index, @event.Label, [.. @event.Clauses.Select(Move)]))];
        return model with
        {
            Variables = variables,
            Agents = [.. model.Agents.Select(rebinding.Of)],
            Events = events,
            Final = model.Final is null ? null : rebinding.Of(model.Final),
            Fairness = model.Fairness.Over(events) with { Justice = [.. model.Fairness.Justice.Select(rebinding.Of)] },
            Specs = [.. model.Specs.Select(rebinding.Of)],
            Definitions = [.. model.Definitions.Select(definition => definition with { Value = rebinding.Of(definition.Value) })],
        };

        Clause Move(Clause clause) => clause with
        {
            Guard = [.. clause.Guard.Select(rebinding.Of)],
            Body = [.. clause.Body.Cast<Assign>().Select(assign => assign with { Target = rebinding.Of(assign.Target), Value = rebinding.Of(assign.Value) })],
        };
    }

    public Run Lift(Run run)
    {
        Step[] steps = [.. Source.Events.Select(@event => new Step(@event, []))];
        return run with { Steps = [.. run.Steps.Select(step => step is null ? null : steps[step.Event.Index])] };
    }

    /// <summary>Every guess grows, the one that failed most, so that the number of fresh starts does not depend on the number of places.</summary>
    public ITransformation? After(FaultException fault, bool isBold)
    {
        if (fault.Overflowing is not { Bound: BoundKind.Guessed } full)
        {
            return null;
        }

        string? endless = Endlessness ?? (fault.Run is null ? null : Unboundedness.Of(result, fault.Run));
        string tooMany = $"the place {result.CaptionOf(full.Name)} grows past the limit of {MaximumTokens:N0} tokens";
        return full.Domain.High >= MaximumTokens ? new Bounding(result) { Endlessness = endless ?? tooMany, IsExhausted = true }
            : endless is not null ? new Bounding(Source) { Endlessness = endless }
            : new Bounding(WithBounds(result, Wider));

        // A bold guess at least doubles the bits, so the fourth is the widest.
        long Wider(Variable place) => (long)Int128.Min(
            MaximumTokens, (((Int128)place.Domain.High + 1) << ((place.Index == full.Index ? 2 : 1) + (isBold ? place.Domain.Bits + 2 : 0))) - 1);
    }

    private static bool IsGuessed(Variable variable) => variable.Bound == BoundKind.Guessed;
}
