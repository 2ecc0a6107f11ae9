namespace ExplicitCheck.Cli;

/// <summary>A standard stream took no more, as on a full disk. A closed pipe is not one: the runtime drops what is written to it.</summary>
internal sealed class OutputException(Exception cause) : Exception($"cannot write the output: {cause.Message}", cause);
