namespace ExplicitCheck.Models;

/// <summary>Steps that lead from a marking to a larger one can be repeated for ever, if more tokens never hinder them (Karp and Miller).</summary>
internal static class Unboundedness
{
    /// <summary>How many of a run's last markings are compared with each other.</summary>
    private const int Window = 2048;

    private const int MostStepsShown = 12;

    /// <summary>Says which place grows for ever; null if the run does not show that one does.</summary>
    public static string? Of(Model model, Run run)
    {
        Variable[] places = [.. model.Variables.Where(variable => variable.Bound != BoundKind.Declared)];
        int first = Math.Max(0, run.States.Count - Window);
        long[][] markings = [.. run.States.Skip(first)];
        for (int end = 1; end < markings.Length; end++)
        {
            HashSet<int> hindering = [];
            for (int start = end - 1; start >= 0; start--)
            {
                hindering.UnionWith(Hindering(run.Steps[first + start]!.Event).Select(variable => variable.Index));
                if (Growing(places, hindering, markings[start], markings[end]) is Variable place)
                {
                    string[] steps = [.. run.Steps.Take((first + start)..(first + end)).Select(step => model.CaptionOf(step!.Event.Label))];
                    string shown = string.Join(", ", steps.Length > MostStepsShown ? [.. steps[..MostStepsShown], "..."] : steps);
                    return $"the net is unbounded: the place {model.CaptionOf(place.Name)} grows each time that {shown} fire{(steps.Length == 1 ? "s" : "")}";
                }
            }
        }

        return null;
    }

    /// <summary>The places that the event treats otherwise than by asking for tokens and adding a constant, as inhibitor and reset arcs do.</summary>
    private static IEnumerable<Variable> Hindering(Event @event) =>
        @event.Guard.Where(conjunct => conjunct is not Binary { Operator: BinaryOperator.GreaterOrEqual, Left: Read, Right: Constant })
            .Concat(@event.Clauses.SelectMany(clause => clause.Body).Cast<Assign>().Where(assign => !IsAddition(assign))
                .SelectMany(assign => (Expression[])[assign.Target, assign.Value]))
            .SelectMany(Expressions.Reads);

    private static bool IsAddition(Assign assign) =>
        assign is { Target: Read target, Value: Sum { Children: [Read read, Constant] } } && read.Variable == target.Variable;

    private static Variable? Growing(Variable[] places, HashSet<int> hindering, long[] before, long[] after)
    {
        Variable? growing = null;
        foreach (Variable place in places)
        {
            if (after[place.Index] != before[place.Index])
            {
                if (after[place.Index] < before[place.Index] || hindering.Contains(place.Index))
                {
                    return null;
                }

                growing ??= place;
            }
        }

        return growing;
    }
}
