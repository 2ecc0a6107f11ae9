using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>How much memory and time a command may take.</summary>
internal sealed class LimitOptions(Command command)
{
    private const string Memory = "--max-memory";
    private const string Time = "--timeout";

    private readonly Setting memory = new(command, Memory, "SIZE", "Give up past this much memory, such as 512M or 2G");
    private readonly Setting timeout = new(command, Time, "SECONDS", "Give up after this long");

    /// <summary>The memory limit of whichever command was given, if it has one.</summary>
    public static long? MemoryOf(ParseResult parsed) => Setting.Given(parsed, Memory) is [.., var size] ? OptionValues.Bytes(Memory, size) : null;

    public static TimeSpan? TimeoutOf(ParseResult parsed) => Setting.Given(parsed, Time) is [.., var seconds] ? OptionValues.Seconds(Time, seconds) : null;

    public CheckOptions Apply(ParseResult parsed, CheckOptions options) => options with
    {
        MaximumMemory = memory.Last(parsed) is { } size ? OptionValues.Bytes(memory.Name, size) : null,
        Timeout = timeout.Last(parsed) is { } seconds ? OptionValues.Seconds(timeout.Name, seconds) : null,
    };
}
