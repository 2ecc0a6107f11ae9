using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>An option that names a file to write.</summary>
internal sealed class FileSetting(Command command, string name, string description, string? alias = null)
{
    private readonly Setting setting = new(command, name, "FILE", description, alias: alias, namesOutput: true);

    public static FileSetting Report(Command command) => new(command, "--report", "Write a self-contained HTML page");

    /// <summary>Null if the option is not given.</summary>
    public OutputFile? Open(ParseResult parsed) => setting.Last(parsed) is { } path ? new OutputFile(path, $"the file of {setting.Name}") : null;
}
