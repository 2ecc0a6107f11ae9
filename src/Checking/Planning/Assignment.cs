using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Por;

namespace ExplicitCheck.Checking;

/// <summary>A spec with the way in which the explicit engine will check it, and in the end its result.</summary>
/// <param name="questions">Null if the spec or its reduction needs a graph.</param>
internal sealed class Assignment(Spec spec, ReductionPlan plan, IReadOnlyList<ReachabilityQuestion>? questions)
{
    public Spec Spec { get; } = spec;

    public ReductionPlan Plan { get; } = plan;

    public IReadOnlyList<ReachabilityQuestion>? Questions { get; } = questions;

    /// <summary>Null if the spec is no game.</summary>
    public Game? Game { get; init; }

    public RunResult? Result { get; set; }

    public bool IsOpen => Result is null;
}
