namespace ExplicitCheck.Por;

/// <summary>A reduced set that breaks a condition.</summary>
/// <param name="ToState">From an initial state to the state where the set was chosen.</param>
/// <param name="Offending">From that state, the run that shows the breach. It has no steps if the set alone does.</param>
internal sealed record Breach(string Condition, string Description, Run ToState, Run Offending);
