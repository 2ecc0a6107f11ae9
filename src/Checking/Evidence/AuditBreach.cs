using ExplicitCheck.Checking;

namespace ExplicitCheck;

/// <summary>A reduced set that breaks one of the conditions which make a reduction sound.</summary>
public sealed class AuditBreach
{
    internal AuditBreach(Model model, Breach breach) =>
        (Condition, Description, RunToState, OffendingRun) =
            (breach.Condition, breach.Description, Traces.Of(model, breach.ToState), Traces.Of(model, breach.Offending));

    /// <summary>C0, C1, C2, C3, C4, CJ, fairness, goal or faults; or none, for a spec that allows no reduction.</summary>
    public string Condition { get; }

    /// <summary>The set, and what is wrong with it.</summary>
    public string Description { get; }

    /// <summary>From an initial state to the state in which the set was chosen.</summary>
    public Trace RunToState { get; }

    /// <summary>The run that shows the breach. It starts in that state, and has no steps if the set alone shows it.</summary>
    public Trace OffendingRun { get; }

    /// <summary>The condition, the state and the offending run, in a few lines.</summary>
    public override string ToString() => $"""
        {Condition} is broken: {Description}
          state: {string.Join(", ", OffendingRun.Start.Select(value => $"{value.Variable} = {value.Value}"))}
          reached by: {Actions(RunToState)}
          offending run: {Actions(OffendingRun)}{(OffendingRun.LoopStart is null ? "" : ", for ever")}
        """;

    private static string Actions(Trace run) =>
        run.Steps.Count == 0 ? "no step" : string.Join(", ", run.Steps.Select(step => $"{step.Action} ({string.Join(", ", step.Agents)})"));
}
