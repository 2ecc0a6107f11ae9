using System.Numerics;

namespace ExplicitCheck;

/// <summary>The outcome of checking one spec.</summary>
/// <param name="Name">The spec's name.</param>
/// <param name="Formula">The formula as it was written.</param>
/// <param name="Run">The verdict, and how it was reached.</param>
public sealed record SpecResult(string Name, string Formula, RunResult Run);

/// <summary>One spec, checked in several ways.</summary>
/// <param name="Name">The spec's name.</param>
/// <param name="Formula">The formula as it was written.</param>
/// <param name="Runs">The unreduced explicit run comes first.</param>
public sealed record Comparison(string Name, string Formula, IReadOnlyList<RunResult> Runs)
{
    /// <summary>Whether all finished runs have the same verdict.</summary>
    public bool Agree => !(Runs.Any(run => run.Verdict == Verdict.Holds) && Runs.Any(run => run.Verdict == Verdict.Fails));
}

/// <summary>The size of a whole state space.</summary>
public sealed record Exploration
{
    internal Exploration()
    {
    }

    /// <summary>The engine that really ran.</summary>
    public Engine Engine { get; internal init; }

    /// <summary>Whether the search finished. If not, the counts are lower bounds.</summary>
    public bool IsComplete { get; internal init; }

    /// <summary>Why the search did not finish, or why the engine was changed.</summary>
    public string? Reason { get; internal init; }

    /// <summary>The reachable states.</summary>
    public BigInteger States { get; internal init; }

    /// <summary>The steps between them, without the repetition of deadlocks.</summary>
    public BigInteger Transitions { get; internal init; }

    /// <summary>The reachable states with no step.</summary>
    public BigInteger Deadlocks { get; internal init; }

    /// <summary>The time taken.</summary>
    public TimeSpan Elapsed { get; internal init; }

    internal RunResult Run { get; private init; } = new();

    internal static Exploration Of(RunResult run, TimeSpan elapsed) => new()
    {
        Run = run,
        Engine = run.Engine,
        IsComplete = run.Stop is null,
        Reason = run.Reason,
        States = run.States,
        Transitions = run.Transitions,
        Deadlocks = run.Deadlocks,
        Elapsed = elapsed,
    };
}
