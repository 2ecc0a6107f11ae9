using ExplicitCheck.Explicit;
using ExplicitCheck.Models;

namespace ExplicitCheck.Checking;

internal sealed class ReductionPlanner(CompiledModel compiled, Budget budget)
{
    public ReductionPlan Plan(Formula spec, Reduction asked, bool explain) =>
        new(Reduction.None, asked is Reduction.None or Reduction.Auto ? null : "no reduction is available", (compiled, budget, explain || spec is null));
}

internal sealed record ReductionPlan(Reduction Kind, string? Reason, object Key)
{
    public bool NeedsEvents { get; init; }

    public bool NeedsGraph { get; init; }

    public IReadOnlyList<Obstacle> Obstacles { get; init; } = [];

    public IEventSelector NewSelector() => throw new InternalErrorException($"The plan {Kind} has no selector.");

    public IGraphSearch Start(StateGraph graph) => new GraphSearch(graph, Kind == Reduction.None ? null : NewSelector);
}
