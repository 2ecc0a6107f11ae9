namespace ExplicitCheck.Explicit;

/// <summary>The steps that runs may take among the states of a graph. A span is good until another state is asked about.</summary>
internal interface ISteps
{
    /// <summary>For a state that repeats, itself.</summary>
    ReadOnlySpan<int> Targets(int state);

    /// <summary>The event of each target; empty if they have none.</summary>
    ReadOnlySpan<int> Events(int state);
}

/// <summary>All the edges of a graph, and the repetition of its deadlocks.</summary>
internal sealed class GraphSteps(StateGraph graph) : ISteps
{
    private int self;

    public ReadOnlySpan<int> Targets(int state) => graph.NextStates(self = state, in self);

    public ReadOnlySpan<int> Events(int state) => graph.Events(state);
}
