using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>An option without a value.</summary>
internal sealed class Flag
{
    private readonly Option<bool> option;

    public Flag(Command command, string name, string description) =>
        command.Options.Add(option = new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    public static Flag Json(Command command) => new(command, JsonReport.OptionName, "Print one JSON document and nothing else");

    public static Flag Symmetry(Command command) => new(command, "--symmetry", "Store one state per orbit of the declared symmetries, where that is sound");

    public bool IsSet(ParseResult parsed) => parsed.GetResult(option) is { Implicit: false };
}
