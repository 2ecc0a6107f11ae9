namespace ExplicitCheck.Cli;

/// <summary>How a run ended. Scripts rely on these numbers.</summary>
internal enum ExitCode
{
    Success = 0,
    SpecFails = 1,
    BadInput = 2,
    Unknown = 3,
    InternalError = 4,
}

internal static class Outcomes
{
    public static ExitCode ToExitCode(this IReadOnlyList<Comparison> comparisons) =>
        comparisons.Any(comparison => !comparison.Agree) ? ExitCode.InternalError
        : comparisons.Any(comparison => comparison.Runs.All(run => run.Verdict == Verdict.Unknown)) ? ExitCode.Unknown
        : ExitCode.Success;
}
