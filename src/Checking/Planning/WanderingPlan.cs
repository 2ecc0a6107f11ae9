namespace ExplicitCheck.Checking;

/// <summary>Where random walks and best-first searches join the searches that can finish.</summary>
internal static class WanderingPlan
{
    private static readonly Share Share = new(Burst: 0.1, Rate: 0.08);

    /// <summary>One approach for each model that is searched. They go after all searches, so they lead only when no other is left.</summary>
    /// <param name="others">The approaches so far.</param>
    public static IEnumerable<Approach> Beside(IEnumerable<Approach> others, Job job, Func<bool> hasOneInitialState) =>
        (job.Model.World is null && !job.Options.Symmetry ? others : [])
            .Where(approach => approach.Engine == Engine.Explicit && approach.Transformation is null or Monitoring)
            .SelectMany(approach => approach.Assignments, (approach, assignment) => new Served(approach.Transformation, assignment))
            .DistinctBy(served => served.Assignment.Question)
            .Where(served => ReachabilityQuestion.Of(job.Model, SpecProfile.Of(served.Assignment.Spec), hasOneInitialState)?.Any(Aims.CanBeFound) == true)
            .GroupBy(served => served.Transformation, served => Unreduced(served.Assignment))
            .Select(served => new Approach(WanderingSearch.Method, Engine.Explicit)
            {
                Assignments = [.. served.OrderBy(assignment => assignment.Question)],
                Transformation = served.Key,
                Share = Share,
                Rival = "a complete search",
            });

    private static Assignment Unreduced(Assignment assignment) =>
        new(assignment.Question, assignment.Spec, new("it follows single runs", "a walk takes one step in each state", "one run may settle the spec"))
        {
            Note = assignment.Note,
        };

    private sealed record Served(ITransformation? Transformation, Assignment Assignment);
}
