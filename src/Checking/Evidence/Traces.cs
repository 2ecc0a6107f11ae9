using ExplicitCheck.Models;

namespace ExplicitCheck.Checking;

/// <summary>Puts states and runs into the model's own words.</summary>
internal static class Traces
{
    public static Trace Of(Model model, Run run) => new(
        Values(model.Variables, run.States[0]),
        [.. run.Steps.Select((step, i) => new TraceStep(
            step is null ? null : Label(step),
            [.. (step?.Event.Agents ?? []).Select(agent => agent.Name)],
            Changes(model, run.States[i], run.States[i + 1])))],
        run.LoopStart);

    public static IReadOnlyList<VariableValue> Values(IEnumerable<Variable> variables, long[] state) =>
        [.. variables.Select(variable => new VariableValue(variable.Name, variable.Domain.Format(state[variable.Index])))];

    /// <summary>The variables that differ, with their values in the second state.</summary>
    public static IReadOnlyList<VariableValue> Changes(Model model, long[] before, long[] after) =>
        Values(model.Variables.Where(variable => before[variable.Index] != after[variable.Index]), after);

    public static string Label(Step step)
    {
        Event @event = step.Event;
        string[] details =
        [
            .. @event.Choices.Select(choice => $"{choice.Name} = {choice.Domain.Format(step.Choices[choice.Index])}"),
            .. @event.Clauses.Where(clause => clause.Agent is not null && clause.LocalLabel is not null && clause.LocalLabel != @event.Label)
                .Select(clause => $"{clause.Agent}: {clause.LocalLabel}"),
        ];
        return details.Length == 0 ? @event.Label : $"{@event.Label} ({string.Join(", ", details)})";
    }
}
