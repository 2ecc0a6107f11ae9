using Orleans.Concurrency;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace ExplicitCheck.Cluster;

/// <summary>The door to a <see cref="ShardHost"/>. It holds nothing, so Orleans may remake it at will. Its key is the worker's address.</summary>
[Reentrant]
[OnNamedWorker]
internal sealed class ShardGrain(ShardHost host) : IShard
{
    public Task Start(Guid attempt, ShardSetup setup) => host.Start(attempt, setup);

    public Task Deliver(Guid attempt, int level, int lane, Parcel parcel) => host.With(attempt, shard => shard.Deliver(level, lane, parcel));

    public Task MarkRestored(Guid attempt, bool areExpanded) => host.With(attempt, shard => shard.MarkRestored(areExpanded));

    public Task<ShardReport> Expand(Guid attempt, int level) => host.With(attempt, shard => shard.Expand(level));

    public Task Forget(Guid attempt, int level) => host.With(attempt, shard => shard.Forget(level));

    public Task<Parcel> Read(Guid attempt, int level, long skip) => host.With(attempt, shard => shard.Read(level, skip));

    public Task<Sighting[]> Judge(Guid attempt, bool isFinished) => host.With(attempt, shard => shard.Judge(isFinished));

    public Task<ulong[]?> Predecessor(Guid attempt, int level, ulong[] state) => host.With(attempt, shard => shard.Predecessor(level, state));

    public Task Stop(Guid attempt) => host.Stop(held => held.Attempt == attempt);
}

[GenerateSerializer]
[Immutable]
internal sealed class NamedWorkerPlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class OnNamedWorkerAttribute() : PlacementAttribute(new NamedWorkerPlacement());

internal sealed class NamedWorkerDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
        Task.FromResult(SiloAddress.FromParsableString(target.GrainIdentity.Key.ToString()!));
}
