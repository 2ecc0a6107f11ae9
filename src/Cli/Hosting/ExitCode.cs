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
