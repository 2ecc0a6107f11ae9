using Orleans.Concurrency;

namespace ExplicitCheck.Cluster;

/// <summary>
/// One worker's share of a search. Every call names its attempt, and fails with a <see cref="ShardException"/> on a worker that
/// does not hold it. So a shard that was lost can never answer as an empty one.
/// </summary>
internal interface IShard : IGrainWithStringKey
{
    Task Start(Guid attempt, [Immutable] ShardSetup setup);

    /// <summary>Ends when the parcel has been taken in, which is what holds a sender back.</summary>
    /// <param name="level">The level whose expansion gave these states; -1 for the initial ones.</param>
    Task Deliver(Guid attempt, int level, int lane, Parcel parcel);

    /// <summary>Says that the states so far come from a checkpoint and, if so, that they have been expanded.</summary>
    Task MarkRestored(Guid attempt, bool areExpanded);

    /// <summary>Works on a level for a moment. Ends when all that it sent has been taken in.</summary>
    Task<ShardReport> Expand(Guid attempt, int level);

    /// <summary>Frees the order of the states before a level. They still count as visited.</summary>
    Task Forget(Guid attempt, int level);

    /// <summary>The next of the states of a whole level that no checkpoint holds; none once there are no more.</summary>
    Task<Parcel> Read(Guid attempt, int level, long skip);

    /// <summary>For each target that its part of the tables reaches, a state that shows it and all that may look like that one.</summary>
    Task<Sighting[]> Judge(Guid attempt, bool isFinished);

    /// <summary>One of its states in the level that has a step to the given one; null if it has none.</summary>
    Task<ulong[]?> Predecessor(Guid attempt, int level, ulong[] state);

    Task Stop(Guid attempt);
}
