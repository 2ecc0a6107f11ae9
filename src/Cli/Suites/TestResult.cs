namespace ExplicitCheck.Cli;

/// <summary>How an expectation fared. The gravest in a suite gives the exit code.</summary>
internal enum TestStatus
{
    Met,

    /// <summary>Its counts were rewritten.</summary>
    Updated,

    Interrupted,

    /// <summary>A limit was reached, or the engine lacks the logic.</summary>
    Unknown,

    Missed,

    /// <summary>It, or its model, cannot be read.</summary>
    Error,

    Bug,
}

/// <param name="Got">What happened, in the words of an expectation.</param>
internal sealed record TestResult(Expectation Line, TestStatus Status, string Got)
{
    /// <summary>Null if the check ended in a <see cref="Failure"/>. Its evidence is not kept.</summary>
    public RunResult? Run { get; init; }

    public Failure? Failure { get; init; }

    /// <summary>Its share of the check that it was part of.</summary>
    public TimeSpan Time { get; init; }

    /// <summary>The command that shows more of a miss.</summary>
    public string? Command { get; init; }

    /// <summary>The rules that the line's options waive.</summary>
    public IReadOnlyList<string> Waived { get; init; } = [];

    public Diagnostic? Warning { get; init; }

    public bool IsPassed => Status is TestStatus.Met or TestStatus.Updated;

    public bool LacksMemory => Run?.Stop == Stop.Memory;

    /// <summary>Whether the check finished with the expected verdict or fault, whatever its counts.</summary>
    public bool HasVerdict => Run is null ? IsPassed : Run.Stop is null && !Line.IsFault && (Line.Verdict ?? Run.Verdict) == Run.Verdict;

    /// <summary>Whether more than a count was missed.</summary>
    public bool IsWrong => Status == TestStatus.Missed && !HasVerdict;

    public static TestResult Of(Expectation line, RunResult run)
    {
        if (run.Verdict == Verdict.Unknown)
        {
            return new(line, run.Stop == Stop.Cancelled ? TestStatus.Interrupted : TestStatus.Unknown, $"unknown: {run.Reason}") { Run = run };
        }

        string[] verdict = line.Spec is not null ? [$"{line.Spec.Text} {Names.Of(run.Verdict)}"] : line.IsFault ? ["no fault"] : [];
        string got = string.Join(", ", [.. verdict, .. line.Counts.Select(count => count.Describe(run))]);
        var missed = new TestResult(line, TestStatus.Missed, got) { Run = run with { Evidence = null, Game = null } };
        return missed.HasVerdict && line.Counts.All(count => count.IsMetBy(run)) ? missed with { Status = TestStatus.Met } : missed;
    }

    public static TestResult Of(Expectation line, ModelFaultException fault) => new(line, line.IsFault ? TestStatus.Met : TestStatus.Missed,
        $"fault: {fault.Diagnostic.File}:{fault.Diagnostic.Line}:{fault.Diagnostic.Column}: {fault.Diagnostic.Message}");

    public static TestResult Of(Expectation line, params Diagnostic[] errors) =>
        new(line, TestStatus.Error, $"error: {errors[0].Message}") { Failure = Failure.Of(new InputException(errors)) };
}
