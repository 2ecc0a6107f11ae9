namespace ExplicitCheck.Formats;

/// <summary>Searches a net whose bounds are guesses: a place that overflows gets more room, and the search starts again.</summary>
internal static class Widening
{
    /// <summary>How many of a run's last markings are compared with each other.</summary>
    private const int Window = 2048;

    /// <summary>Does the work on ever wider models until no guess is too small. Any other model is worked on once.</summary>
    /// <exception cref="LimitException">The net is unbounded, or a count passes <see cref="Net.MaximumTokens"/>.</exception>
    public static T Run<T>(Model model, Func<Model, T> work)
    {
        while (true)
        {
            try
            {
                return work(model);
            }
            catch (FaultException fault) when (fault.Overflowing is { Bound: BoundKind.Guessed } place)
            {
                model = Unboundedness(model, fault) is string reason ? throw new LimitException(reason) : Widen(model, place);
            }
            catch (FaultException fault) when (fault.Overflowing is { Bound: BoundKind.Proven } place)
            {
                throw new InternalErrorException($"The place {place} passed a bound that an invariant proves.");
            }
        }
    }

    /// <summary>For work that cannot start again: every guess has all the room that a place may have.</summary>
    public static Model Widest(Model model) =>
        model.Variables.FirstOrDefault(variable => variable.Bound == BoundKind.Guessed && variable.Domain.High < Net.MaximumTokens) is { } place ? Widest(Widen(model, place)) : model;

    /// <summary>Widens a model as another process has.</summary>
    public static Model Repeat(Model model, IEnumerable<int> places) => places.Aggregate(model, (narrow, place) => Widen(narrow, narrow.Variables[place]));

    /// <summary>Steps that lead from a marking to a larger one can be repeated for ever (Karp and Miller). Null if the run has none.</summary>
    private static string? Unboundedness(Model model, FaultException fault)
    {
        if (fault.Run is not Run run)
        {
            return null;
        }

        Variable[] places = [.. model.Variables.Where(variable => variable.Bound != BoundKind.Declared)];
        int first = Math.Max(0, run.States.Count - Window);
        for (int end = first + 1; end < run.States.Count; end++)
        {
            for (int start = end - 1; start >= first; start--)
            {
                if (Growing(places, run.States[start], run.States[end]) is Variable place)
                {
                    string[] steps = [.. run.Steps.Take(start..end).Select(step => step!.Event.Label)];
                    string shown = string.Join(", ", steps.Length > 12 ? [.. steps[..12], "..."] : steps);
                    return $"the net is unbounded: the place {place} grows each time that {shown} {(steps.Length == 1 ? "fires" : "fire")}";
                }
            }
        }

        return null;
    }

    private static Variable? Growing(Variable[] places, long[] before, long[] after)
    {
        Variable? growing = null;
        foreach (Variable place in places)
        {
            if (after[place.Index] < before[place.Index])
            {
                return null;
            }

            growing ??= after[place.Index] > before[place.Index] ? place : null;
        }

        return growing;
    }

    /// <summary>Every guess grows, the one that failed most, so that the number of fresh starts does not depend on the number of places.</summary>
    private static Model Widen(Model model, Variable full)
    {
        if (full.Domain.High >= Net.MaximumTokens)
        {
            throw new LimitException($"the place {full} grows past the limit of {Net.MaximumTokens:N0} tokens");
        }

        ValueList<Variable> variables =
            [.. model.Variables.Select(variable => variable.Bound == BoundKind.Guessed ? Wider(variable, variable == full ? 2 : 1) : variable)];
        var rebinding = new Rebinding(variables);
        ValueList<Event> events = [.. model.Events.Select(@event => new Event(@event.Index, @event.Label, [.. @event.Clauses.Select(Move)]))];
        return model with
        {
            Variables = variables,
            Widened = [.. model.Widened, full.Index],
            Agents = [.. model.Agents.Select(rebinding.Of)],
            Events = events,
            Fairness = new Fairness(
                [.. model.Fairness.Justice.Select(rebinding.Of)],
                [.. model.Fairness.Groups.Select(group => group with { Events = [.. group.Events.Select(@event => events[@event.Index])] })]),
            Specs = [.. model.Specs.Select(rebinding.Of)],
            Definitions = [.. model.Definitions.Select(definition => definition with { Value = rebinding.Of(definition.Value) })],
        };

        Clause Move(Clause clause) => clause with
        {
            Guard = [.. clause.Guard.Select(rebinding.Of)],
            Body = [.. clause.Body.Cast<Assign>().Select(assign => assign with { Target = rebinding.Of(assign.Target), Value = rebinding.Of(assign.Value) })],
        };
    }

    private static Variable Wider(Variable place, int bits) =>
        new(place.Index, place.Name, Domain.Range(0, Math.Min(Net.MaximumTokens, ((place.Domain.High + 1) << bits) - 1)))
        {
            Initial = place.Initial,
            Position = place.Position,
            Bound = place.Bound,
        };
}
