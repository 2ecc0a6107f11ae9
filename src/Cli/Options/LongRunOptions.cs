using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>How a search outlasts one run.</summary>
internal sealed class LongRunOptions(Command command)
{
    private readonly Setting directory = new(command, "--checkpoint", "DIR", "Save the search there as it goes; the same command resumes it");
    private readonly Setting interval = new(command, "--checkpoint-interval", "SECONDS", "The time between saves (default: 60)");

    public CheckOptions Apply(ParseResult parsed, CheckOptions options) => options with { Checkpoint = ReadCheckpoint(parsed) };

    private CheckpointOptions? ReadCheckpoint(ParseResult parsed) => (directory.Last(parsed), interval.Last(parsed)) switch
    {
        (null, null) => null,
        (null, _) => throw new UsageException($"{interval.Name} needs {directory.Name}"),
        ("", _) => throw new UsageException($"{directory.Name} takes a directory, not ''"),
        (string path, null) => new CheckpointOptions(path),
        (string path, string seconds) => new CheckpointOptions(path) { Interval = TimeSpan.FromTicks(Math.Max(1, OptionValues.Seconds(interval.Name, seconds).Ticks)) },
    };
}
