using System.Diagnostics;
using System.Globalization;
using System.Net;

namespace ExplicitCheck.Cluster;

/// <summary>The workers of a cluster, as its coordinator sees them. It joins, and starts local workers, when a search first needs them.</summary>
/// <param name="wanted">The workers to wait for before the first search.</param>
/// <param name="startWorker">
/// Starts a local process that joins the given address once its standard input has a byte, and ends with that input; null to use those that are there.
/// </param>
internal sealed class WorkerPool(NodeOptions options, int wanted, Func<IPEndPoint, Process>? startWorker, Action<string> notify) : IWorkerPool, IDisposable
{
    private const int PollMilliseconds = 10;

    /// <summary>Longer than Orleans takes to declare a silent member dead.</summary>
    private static readonly TimeSpan Detection = TimeSpan.FromSeconds(45);

    private readonly List<Process> children = [];
    private Node? node;
    private Task? joining;
    private bool hasGathered;
    private int invited;

    public string Self => node!.Address;

    public IShard Reach(string worker) => node!.Reach(worker);

    /// <summary>Options under which a job's searches run on these workers. A review would search in this process, so there is none.</summary>
    public CheckOptions Serve(CheckOptions job) => job with { Host = new SpreadSearches(this), Review = null };

    public IReadOnlyList<string> Gather(Budget budget)
    {
        if (node is null)
        {
            node = new Node(options, shards: null);
            joining = Task.Run(() => node.Join(CancellationToken.None));
            children.AddRange(Enumerable.Range(0, startWorker is null ? 0 : wanted).Select(_ => startWorker!(node.Endpoint)));
        }

        Await(() => joining!.IsCompleted, budget);
        joining!.GetAwaiter().GetResult();
        InviteChildren(budget);
        int awaited = hasGathered ? 1 : wanted;
        if (startWorker is null && Living().Length < awaited)
        {
            notify($"waiting for workers: {Living().Length} of {awaited} have joined");
        }

        Await(() => Living().Length >= (startWorker is null ? awaited : children.Count(child => !child.HasExited)), budget);
        hasGathered = true;
        return Living() is { Length: > 0 } living ? living : throw new LimitException("every worker has ended");
    }

    public bool AwaitLoss(IReadOnlyList<string> workers, Budget budget)
    {
        long started = Stopwatch.GetTimestamp();
        Await(() => workers.Except(Living()).Any() || Stopwatch.GetElapsedTime(started) > Detection, budget);
        return workers.Except(Living()).Any();
    }

    public void Dispose()
    {
        children.ForEach(child => child.Kill());
        foreach (Process child in children)
        {
            child.WaitForExit();
            child.Dispose();
        }

        node?.Dispose();
    }

    /// <summary>One at a time: of two that join at once, Orleans makes one wait for seconds.</summary>
    private void InviteChildren(Budget budget)
    {
        while (invited < children.Count)
        {
            Process child = children[invited++];
            try
            {
                child.StandardInput.BaseStream.WriteByte(0);
                child.StandardInput.BaseStream.Flush();
            }
            catch (IOException)
            {
                // It has ended, and the search does without it.
            }

            Await(() => child.HasExited || node!.Workers().Any(worker => worker.Process == NameOf(child)), budget);
        }
    }

    private static string NameOf(Process child) => child.Id.ToString(CultureInfo.InvariantCulture);

    private string[] Living()
    {
        List<string> living = [];
        foreach ((string address, string process) in node!.Workers())
        {
            if (children.Exists(child => child.HasExited && NameOf(child) == process))
            {
                Task.WaitAny([node.DeclareDead(address)], Detection);
            }
            else
            {
                living.Add(address);
            }
        }

        return [.. living];
    }

    private void Await(Func<bool> condition, Budget budget)
    {
        for (; !condition(); Thread.Sleep(PollMilliseconds))
        {
            budget.Poll();
            if (node!.Expelled.IsCancellationRequested)
            {
                throw new LimitException("the cluster took this process for dead");
            }
        }
    }
}
