namespace ExplicitCheck.Cli;

/// <summary>A file or a standard stream cannot be written. A closed pipe is not that: the runtime drops what is written to it.</summary>
internal sealed class OutputException(string target, string cause) : Exception($"cannot write {target}: {cause}");
