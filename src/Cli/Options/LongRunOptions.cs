using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>How a search outgrows one run, and one machine.</summary>
internal sealed class LongRunOptions(Command command)
{
    private const int MostLocalWorkers = 64;
    private const int MostWorkers = 4096;

    private readonly Setting directory = new(command, "--checkpoint", "DIR", "Save the search there as it goes; the same command resumes it");
    private readonly Setting interval = new(command, "--checkpoint-interval", "SECONDS", "The time between saves (default: 60)");
    private readonly Setting workers = new(command, "--workers", "N", "Spread the search over N local processes; with --cluster, wait for N workers");
    private readonly NodeSettings node = new(command);

    /// <summary>Does the work with its progress shown, on workers if any are asked for. Otherwise no code of the cluster is loaded.</summary>
    public T Run<T>(ParseResult parsed, Session session, CheckOptions options, Func<CheckOptions, T> work)
    {
        int? count = workers.Last(parsed) is string text
            ? OptionValues.WholeNumber(workers.Name, text, 1, node.HasCluster(parsed) ? MostWorkers : MostLocalWorkers)
            : null;
        node.RequireCluster(parsed);
        if (count is null && !node.HasCluster(parsed))
        {
            return session.WithProgress(options, work);
        }

        string? local = options.Audit ? "--audit" : options.Waived.Count > 0 ? "--waive" : options.Engine == Engine.Bdd ? "--engine bdd" : null;
        return local is not null
            ? throw new UsageException($"{local} works in one process only, so not with {workers.Name} or --cluster")
            : session.WithProgress(options, shown => ClusterRuns.Coordinate(node, parsed, count ?? 1, shown, work));
    }

    /// <summary>The options as the planner would see them, without a worker being started.</summary>
    public CheckOptions ForPlan(ParseResult parsed, CheckOptions options) =>
        workers.Last(parsed) is null && !node.HasCluster(parsed) ? options : ClusterRuns.WithoutWorkers(options);

    public CheckOptions Apply(ParseResult parsed, CheckOptions options) => options with { Checkpoint = ReadCheckpoint(parsed) };

    private CheckpointOptions? ReadCheckpoint(ParseResult parsed) => (directory.Last(parsed), interval.Last(parsed)) switch
    {
        (null, null) => null,
        (null, _) => throw new UsageException($"{interval.Name} needs {directory.Name}"),
        ("", _) => throw new UsageException($"{directory.Name} takes a directory, not ''"),
        (string path, null) => new CheckpointOptions(path),
        (string path, string seconds) =>
            new CheckpointOptions(path) { Interval = TimeSpan.FromTicks(Math.Max(1, OptionValues.Seconds(interval.Name, seconds).Ticks)) },
    };
}
