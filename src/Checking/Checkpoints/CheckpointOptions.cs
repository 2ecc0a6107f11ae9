namespace ExplicitCheck;

/// <summary>Where and how often the explicit engine saves its searches. The same call goes on from what it finds there.</summary>
/// <param name="Directory">Made if it is missing. It serves one model, with one choice of specs and reduction.</param>
public sealed record CheckpointOptions(string Directory)
{
    /// <summary>The time between saves; a minute by default. A run also saves when it ends, for whatever reason.</summary>
    public TimeSpan Interval { get; init; } = TimeSpan.FromMinutes(1);
}
