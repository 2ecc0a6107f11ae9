using System.Reflection;
using ExplicitCheck.Cluster;
using ExplicitCheck.Models;

namespace ExplicitCheck.Tests.Cluster;

/// <summary>Real shards and a real coordinator, with plain calls in place of Orleans, so that a test can afford hundreds of clusters.</summary>
internal sealed class WorkersInProcess : IWorkerPool
{
    private readonly Dictionary<string, ShardHost> hosts;
    private volatile string? dead;
    private int calls;

    public WorkersInProcess(int count, int threads = 1) =>
        hosts = Enumerable.Range(0, count).ToDictionary(index => $"worker {index}", _ => new ShardHost(threads, maximumMemory: null, Reach));

    public string Self => "coordinator";

    /// <summary>The worker that gets the call with this number dies.</summary>
    public int FatalCall { get; init; } = -1;

    /// <summary>The call with this number never arrives.</summary>
    public int DroppedCall { get; init; } = -1;

    /// <summary>Whether a dead worker comes back empty, and is never declared dead.</summary>
    public bool ComesBackEmpty { get; init; }

    /// <summary>A source to cancel at the call with that number.</summary>
    public (int Call, CancellationTokenSource? Source) Interruption { get; init; }

    public int Calls => calls;

    public CheckOptions Serve(CheckOptions options) => options with { Engine = Engine.Explicit, Host = new SpreadSearches(this) };

    public IReadOnlyList<string> Gather(Budget budget) => [.. hosts.Keys.Where(worker => worker != dead)];

    public bool AwaitLoss(IReadOnlyList<string> workers, Budget budget) => workers.Contains(dead);

    public IShard Reach(string worker)
    {
        IShard shard = DispatchProxy.Create<IShard, Relay>();
        ((Relay)shard).Call = (method, arguments) =>
        {
            int call = Interlocked.Increment(ref calls);
            if (call == Interruption.Call)
            {
                Interruption.Source!.Cancel();
            }

            if (call == DroppedCall)
            {
                var lost = new ShardException(ShardFailure.Dropped, "dropped");
                return method.ReturnType == typeof(Task<ShardReport>) ? Task.FromException<ShardReport>(lost) : Task.FromException(lost);
            }

            if (call == FatalCall)
            {
                dead = ComesBackEmpty ? null : worker;
                hosts[worker].Stop(_ => true);
            }

            return method.Invoke(new ShardGrain(worker == dead ? new ShardHost(1, null, Reach) : hosts[worker]), arguments);
        };
        return shard;
    }

#pragma warning disable CA1852 // DispatchProxy derives from it.
    internal class Relay : DispatchProxy
#pragma warning restore CA1852
    {
        public Func<MethodInfo, object?[]?, object?>? Call { get; set; }

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => Call!(targetMethod!, args);
    }
}
