namespace ExplicitCheck.Cli;

/// <summary>Says why an event cannot fire.</summary>
internal static class Blockage
{
    /// <summary>The first false conjunct of each participant that blocks the event, with the values that it reads.</summary>
    public static List<string> Of(Event @event, long[] state)
    {
        List<string> reasons = [];
        foreach (Clause clause in @event.Clauses)
        {
            if (FirstFalse(clause, state) is { } conjunct)
            {
                IEnumerable<string> values = Traces.Values(ValueText.Completed(conjunct.Reads()), state).Select(value => $"{value.Variable} = {value.Value}");
                reasons.Add($"{clause.Agent?.Name ?? "it"} needs {clause.Wording?.Invoke(conjunct) ?? ExpressionText.Of(conjunct, Domain.Boolean)}"
                    + $"{(values.Any() ? $", but {string.Join(", ", values)}" : "")}");
            }
        }

        return reasons.Count > 0 ? reasons : ["no choice of the agents' actions is allowed here"];
    }

    private static Expression? FirstFalse(Clause clause, long[] state)
    {
        try
        {
            return clause.Guard.FirstOrDefault(conjunct => !conjunct.Descendants().OfType<Chosen>().Any() && !Interpreter.Holds(conjunct, state));
        }
        catch (FaultException)
        {
            // An earlier participant blocks the event, so the model never evaluates this guard.
            return null;
        }
    }
}
