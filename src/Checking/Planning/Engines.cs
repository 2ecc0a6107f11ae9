namespace ExplicitCheck.Checking;

/// <summary>Hands a job to the engine that its options ask for.</summary>
internal static class Engines
{
    private const string NoDiagrams = "the BDD engine is not available";

    /// <summary>A result for each of the model's specs.</summary>
    public static IReadOnlyList<RunResult> Check(Job job) => job.Options.Engine == Engine.Bdd
        ? [.. job.Model.Specs.Select(_ => new RunResult { Engine = Engine.Bdd, Reduction = Reduction.None, Reason = NoDiagrams })]
        : new ExplicitChecker(job, isWhole: false).Check(job.Model.Specs, job.Options.Reduction);

    public static Exploration Explore(Job job) => job.Options.Engine == Engine.Bdd
        ? new Exploration { Engine = Engine.Bdd, Reason = NoDiagrams }
        : ExplicitExplorer.Explore(job);
}
