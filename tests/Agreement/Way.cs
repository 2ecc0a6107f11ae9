namespace ExplicitCheck.Tests.Agreement;

/// <summary>One way in which users can have a model checked.</summary>
/// <param name="Name">As on the command line.</param>
/// <param name="Options">Null for <c>compare</c>.</param>
internal sealed record Way(string Name, CheckOptions? Options)
{
    /// <summary>Builds each space whole: unreduced, with each reduction, and as decision diagrams.</summary>
    public static Way Compare { get; } = new("compare", Options: null);

    public static Way Unreduced { get; } = Check(Engine.Explicit, Reduction.None);

    public static Way Diagrams { get; } = Check(Engine.Bdd, Reduction.None);

    /// <summary>What <see cref="Compare"/> leaves out. Their number is prime, so that seeds take them in turn.</summary>
    public static IReadOnlyList<Way> Others { get; } =
    [
        Check(Engine.Explicit, Reduction.Ample, audit: true),
        Check(Engine.Explicit, Reduction.Stubborn, audit: true),
        Check(Engine.Explicit, Reduction.Auto, audit: true),
        Check(Engine.Explicit, Reduction.Stubborn, audit: true, threads: 2),
        Check(Engine.Auto, Reduction.Auto, threads: 2),
        Check(Engine.Bdd, Reduction.Ample),
        Check(Engine.Bdd, Reduction.Auto, threads: 2),
    ];

    public static Way Check(Engine engine, Reduction reduction, bool audit = false, int threads = 1) => new(
        $"check --engine {engine} --por {reduction} --threads {threads}{(audit ? " --audit --explain" : "")}".ToLowerInvariant(),
        new CheckOptions { Engine = engine, Reduction = reduction, Audit = audit, Explain = audit, Threads = threads });

    /// <summary>For each spec, its runs.</summary>
    public IReadOnlyList<IReadOnlyList<RunResult>> Run(LoadedModel model) => Options is null
        ? [.. Checker.Compare(model, new CheckOptions { Threads = 1 }).Select(comparison => comparison.Runs)]
        : [.. Checker.Check(model, Options).Select(IReadOnlyList<RunResult> (result) => [result.Run])];
}
