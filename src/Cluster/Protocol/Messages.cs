namespace ExplicitCheck.Cluster;

/// <summary>What a worker needs to make its shard. The model comes as text, which the worker reads and compiles for itself.</summary>
/// <param name="Coordinator">The address of the process whose search it is.</param>
/// <param name="Workers">The addresses of all shards, in their order.</param>
/// <param name="Specs">The places of the specs that share the search; none for an exploration.</param>
/// <param name="Reduction">The <see cref="ExplicitCheck.Reduction"/> to plan with.</param>
[GenerateSerializer]
internal sealed record ShardSetup(string Coordinator, string[] Workers, int Index, ModelMessage Model, int[] Specs, int Reduction, long? MaximumMemory);

/// <summary>The contents of a <see cref="StateBatch"/>.</summary>
[GenerateSerializer]
[Immutable]
internal sealed record Parcel(int Count, byte[] Bytes);

/// <summary>A shard after a round. The counts run from the start of the attempt.</summary>
/// <param name="Stored">Its states when the round ended; other shards may have sent it more since.</param>
/// <param name="Faulty">A state of the level with a model fault.</param>
[GenerateSerializer]
internal sealed record ShardReport(
    bool HasFinishedLevel, long LevelSize, long Stored, long Transitions, long Deadlocks, long Signatures, long BytesSent, ulong[]? Faulty);

/// <summary>A reachable state that stands for one row of a table.</summary>
[GenerateSerializer]
internal sealed record Sighting(int Table, int Level, bool IsDeadlock, ulong[] State);

internal enum ShardFailure
{
    /// <summary>A call or its answer went missing between members that are alive.</summary>
    Dropped,
    /// <summary>A worker could not be reached, or no longer holds its shard.</summary>
    Lost,
    Limit,
    Bug,
}

[GenerateSerializer]
internal sealed class ShardException(ShardFailure failure, string message) : Exception(message)
{
    [Id(0)]
    public ShardFailure Failure { get; } = failure;

    /// <summary>What a call to a shard threw. Anything but its own word comes from the way there.</summary>
    public static ShardException Of(Exception failed) => failed as ShardException ?? new ShardException(ShardFailure.Lost, failed.Message);
}
