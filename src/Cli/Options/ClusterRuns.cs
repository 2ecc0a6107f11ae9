using System.CommandLine;
using System.Diagnostics;
using System.Net;
using ExplicitCheck.Cluster;

namespace ExplicitCheck.Cli;

/// <summary>The only code of the program that names the cluster's types, so that a local run never loads them.</summary>
internal static class ClusterRuns
{
    /// <summary>Above the size of a parcel, since only a full collection frees large objects.</summary>
    private const int LargeObjectBytes = 1 << 20;

    public static T Coordinate<T>(NodeSettings settings, ParseResult parsed, int workers, CheckOptions options, Func<CheckOptions, T> work)
    {
        // Local workers share the machine, unless limits are given for each.
        int threads = parsed.GetResult("--threads") is null ? Math.Max(1, Environment.ProcessorCount / workers) : options.Threads;
        long memory = options.MaximumMemory ?? (Machine.DefaultMemory / workers);
        Func<IPEndPoint, Process>? start = settings.HasCluster(parsed) ? null : parent => StartWorker(parent, threads, memory);
        try
        {
            using var pool = new WorkerPool(Read(settings, parsed), workers, start, options.Notify!);
            return work(pool.Serve(options));
        }
        catch (ClusterException unusable)
        {
            throw new UsageException(unusable.Message);
        }
    }

    /// <summary>For a plan that is not run, and so never asks for its workers.</summary>
    public static CheckOptions WithoutWorkers(CheckOptions options) => options with { Host = new SpreadSearches(pool: null!) };

    /// <param name="parent">Null for a worker that a user has started.</param>
    public static void Serve(NodeSettings settings, ParseResult parsed, IPEndPoint? parent, int threads, long? memory, Session session)
    {
        var invitation = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        if (parent is not null)
        {
            new Thread(() => FollowParent(invitation)) { IsBackground = true }.Start();
        }

        try
        {
            // Ctrl-C reaches a parent's workers too, and it still needs them to save its checkpoint.
            NodeOptions options = Read(settings, parsed) with { Primary = parent, Invitation = parent is null ? null : invitation.Task };
            Worker.Run(options, threads, memory, parent is null ? session.Note : _ => { }, parent is null ? session.Cancellation : CancellationToken.None);
        }
        catch (ClusterException unusable)
        {
            throw new UsageException(unusable.Message);
        }
    }

    private static NodeOptions Read(NodeSettings settings, ParseResult parsed)
    {
        var options = new NodeOptions { Redis = settings.Redis(parsed), Certificate = settings.Certificate(parsed) };
        options = options with { Listen = settings.Listen(parsed) ?? options.Listen };
        return options.Problem is string problem ? throw new UsageException(problem) : options;
    }

    private static Process StartWorker(IPEndPoint parent, int threads, long memory)
    {
        string program = Environment.ProcessPath!;
        string[] assembly = Path.GetFileNameWithoutExtension(program) == "dotnet" ? [typeof(ClusterRuns).Assembly.Location] : [];
        string[] arguments = [.. assembly, "worker", WorkerCommand.ParentOption, $"{parent}", "--threads", $"{threads}", "--max-memory", $"{memory}"];
        return Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment =
            {
                // Parcels are short-lived garbage, which would otherwise pile up to the size of the processor's last cache.
                ["DOTNET_GCgen0size"] = $"{Math.Clamp(memory / 128, 4 << 20, 16 << 20):X}",
                ["DOTNET_GCLOHThreshold"] = $"{LargeObjectBytes:X}",

                // An idle thread that spins takes the core from another worker.
                ["DOTNET_ThreadPool_UnfairSemaphoreSpinLimit"] = "0",
            },
        })!;
    }

    /// <summary>A byte invites the worker to join. The pipe closes however the parent ends, by SIGKILL too.</summary>
    private static void FollowParent(TaskCompletionSource invitation)
    {
        Stream input = Console.OpenStandardInput();
        while (input.ReadByte() >= 0)
        {
            invitation.TrySetResult();
        }

        Environment.Exit((int)ExitCode.Success);
    }
}
