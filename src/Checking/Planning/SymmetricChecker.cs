using ExplicitCheck.Models;

namespace ExplicitCheck.Checking;

/// <summary>Stores one state per orbit wherever that is sound, and says so wherever it is not.</summary>
internal static class SymmetricChecker
{
    public static IReadOnlyList<RunResult> Check(Job job, Func<Job, IReadOnlyList<Spec>, IReadOnlyList<RunResult>> check)
    {
        Func<SpecProfile, (ValueList<Permutation> Elements, string? Obstacle)> groups = Groups(job);
        var results = new RunResult[job.Model.Specs.Count];
        foreach (var alike in job.Model.Specs.Select((spec, place) => (Spec: spec, Place: place, Group: groups(SpecProfile.Of(spec)))).GroupBy(entry => entry.Group.Elements))
        {
            foreach (var (entry, result) in alike.Zip(check(Under(job, alike.Key), [.. alike.Select(entry => entry.Spec)])))
            {
                results[entry.Place] = result with { Reason = Note(result.Reason, entry.Group) };
            }
        }

        return results;
    }

    public static Exploration Explore(Job job, Func<Job, Exploration> explore)
    {
        (ValueList<Permutation> Elements, string? Obstacle) group = Groups(job)(SpecProfile.Of(Formulas.True));
        Exploration result = explore(Under(job, group.Elements));
        return result with { Reason = Note(result.Reason, group) };
    }

    private static Func<SpecProfile, (ValueList<Permutation> Elements, string? Obstacle)> Groups(Job job)
    {
        string? obstacle = job.Options switch
        {
            { Engine: Engine.Bdd } => "the BDD engine stores sets of states",
            { Reduction: not (Reduction.Auto or Reduction.None) } => "it is not known to be sound beside a partial order reduction",
            { Checkpoint: not null } => "a checkpoint holds every state",
            { Host: not null } => "workers hold every state",
            _ => null,
        };
        job.Budget.Phase = "verifying symmetries";
        return obstacle is null ? new SymmetryGroup(job.Model, job.Budget).For : _ => ([], obstacle);
    }

    private static Job Under(Job job, ValueList<Permutation> group) => group.Count == 0 ? job : job.Under(group);

    private static string Note(string? reason, (ValueList<Permutation> Elements, string? Obstacle) group) =>
        (reason is null ? "" : $"{reason}; ")
        + (group.Obstacle is null ? $"one state is stored for each orbit under {group.Elements.Count} symmetries" : $"symmetry is off: {group.Obstacle}");
}
