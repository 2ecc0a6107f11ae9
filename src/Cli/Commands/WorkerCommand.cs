using System.CommandLine;
using System.Net;

namespace ExplicitCheck.Cli;

/// <summary>Lends this machine to the searches of a cluster.</summary>
internal sealed class WorkerCommand : Subcommand
{
    /// <summary>How <c>--workers</c> tells its processes where it is.</summary>
    public const string ParentOption = "--parent";

    private readonly NodeSettings node;
    private readonly Setting threads;
    private readonly Setting memory;
    private readonly Setting parent;

    public WorkerCommand()
        : base("worker", "Hold a share of the states of a cluster's searches")
    {
        node = new(this);
        threads = new(this, "--threads", "N", "The number of threads (default: all cores)");
        memory = new(this, "--max-memory", "SIZE", "Give up on a search past this much memory");
        parent = new(this, ParentOption, "ADDRESS", "The process that started this one", isHidden: true);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("--cluster localhost:6379", "Serve the commands that name the same Redis server, until Ctrl-C"),
    ];

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        IPEndPoint? primary = IPEndPoint.TryParse(parent.Last(parsed) ?? "", out IPEndPoint? given) && IPAddress.IsLoopback(given.Address) ? given : null;
        if (primary is null && !node.HasCluster(parsed))
        {
            throw new UsageException("'worker' needs --cluster") { Advice = "For workers on this machine alone, give --workers N to check or explore." };
        }

        ClusterRuns.Serve(
            node,
            parsed,
            primary,
            threads.Last(parsed) is { } count ? OptionValues.WholeNumber(threads.Name, count, 1, SearchOptions.MaximumThreads) : Environment.ProcessorCount,
            memory.Last(parsed) is { } size ? OptionValues.Bytes(memory.Name, size) : null,
            session);
        return ExitCode.Success;
    }
}
