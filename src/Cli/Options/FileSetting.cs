using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>An option that names a file to write.</summary>
internal sealed class FileSetting(Command command, ModelOptions model, string name, string description, string? alias = null)
{
    private readonly Setting setting = new(command, name, "FILE", description, alias: alias);

    public static FileSetting Report(Command command, ModelOptions model) => new(command, model, "--report", "Write a self-contained HTML page");

    /// <summary>Null if the option is not given.</summary>
    public OutputFile? Open(ParseResult parsed) => setting.Last(parsed) is { } path ? new OutputFile(path, model.Path(parsed)) : null;
}
