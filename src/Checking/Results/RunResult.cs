using System.Numerics;

namespace ExplicitCheck;

/// <summary>How states are represented.</summary>
public enum Engine
{
    /// <summary>Let the checker choose.</summary>
    Auto,

    /// <summary>One state at a time.</summary>
    Explicit,

    /// <summary>Sets of states as binary decision diagrams.</summary>
    Bdd,
}

/// <summary>The answer to a spec.</summary>
public enum Verdict
{
    /// <summary>The work did not finish; the result's reason says why.</summary>
    Unknown,

    /// <summary>True in every initial state.</summary>
    Holds,

    /// <summary>False in some initial state.</summary>
    Fails,
}

/// <summary>The outcome of checking one spec in one way.</summary>
public sealed record RunResult
{
    internal RunResult()
    {
    }

    /// <summary>The answer. It may be wrong if anything is <see cref="Waived"/>.</summary>
    public Verdict Verdict { get; internal init; }

    /// <summary>The rules of the reduction that <see cref="CheckOptions.Waived"/> dropped. Empty for a sound result.</summary>
    public IReadOnlyList<string> Waived { get; private init; } = [];

    /// <summary>Where a reduction that waives a rule breaks a condition, if it was audited and does.</summary>
    public AuditBreach? Breach { get; internal init; }

    /// <summary>The engine that really ran.</summary>
    public Engine Engine { get; internal init; }

    /// <summary>The reduction that really ran.</summary>
    public Reduction Reduction { get; internal init; }

    /// <summary>The states of the model that were stored.</summary>
    public BigInteger States { get; internal init; }

    /// <summary>The steps that were taken, without the repetition of deadlocks.</summary>
    public BigInteger Transitions { get; internal init; }

    /// <summary>The nodes in the decision diagram of the reachable states; null for the explicit engine.</summary>
    public long? Nodes { get; internal init; }

    /// <summary>The time taken, with that of a search shared with other specs.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>Why the verdict is unknown, why a reduction gave way, or that the search stopped early.</summary>
    public string? Reason { get; internal init; }

    /// <summary>A counterexample or a witness, replayed on the model.</summary>
    public Evidence? Evidence { get; internal init; }

    /// <summary>The winner's strategy, where the explicit engine solved the spec as a game.</summary>
    public GameStrategy? Game { get; internal init; }

    /// <summary>What may make the verdict mean less than it seems to.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>What most often forced a state to be expanded fully, if <see cref="CheckOptions.Explain"/> was set.</summary>
    public IReadOnlyList<Obstacle> Obstacles { get; internal init; } = [];

    /// <summary>Why the verdict is unknown, if it is.</summary>
    internal Stop? Stop { get; init; }

    internal bool StoppedEarly { get; init; }

    /// <summary>Counted only by an exploration.</summary>
    internal BigInteger Deadlocks { get; init; }

    /// <summary>For a puzzle, a shortest run to its goal.</summary>
    internal Trace? Plan { get; init; }

    /// <summary>For play, the solved game, and what must be disposed after it.</summary>
    internal (Explicit.GameSolution Solution, IDisposable Space)? Kept { get; init; }

    internal static string? Join(string? reason, string? further) => reason is null || further is null ? reason ?? further : $"{reason}; {further}";

    /// <summary>The warning reaches callers that know nothing of waivers.</summary>
    internal RunResult Waiving(IReadOnlyList<string> rules) => rules.Count == 0 ? this : this with
    {
        Waived = rules,
        Warnings = [$"unsound: with {string.Join(", ", rules)} waived, the search may reach a wrong verdict or miss a model fault", .. Warnings],
    };

    /// <exception cref="LimitException">There is none.</exception>
    internal RunResult RequireVerdict() => Stop is Stop stop ? throw new LimitException(stop, Reason!) : this;
}
