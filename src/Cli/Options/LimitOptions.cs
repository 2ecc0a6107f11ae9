using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>How much memory and time a command may take.</summary>
internal sealed class LimitOptions(Command command)
{
    private readonly Setting memory = new(command, "--max-memory", "SIZE", "Give up past this much memory, such as 512M or 2G");
    private readonly Setting timeout = new(command, "--timeout", "SECONDS", "Give up after this long");

    public CheckOptions Apply(ParseResult parsed, CheckOptions options) => options with
    {
        MaximumMemory = memory.Last(parsed) is { } size ? OptionValues.Bytes(memory.Name, size) : null,
        Timeout = timeout.Last(parsed) is { } seconds ? OptionValues.Seconds(timeout.Name, seconds) : null,
    };
}
