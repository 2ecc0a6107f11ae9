namespace ExplicitCheck.Models;

/// <summary>Which side a search for a plan advances next.</summary>
internal enum PuzzleSteering
{
    Forward,

    /// <summary>The side whose frontier has the smaller diagram.</summary>
    BySize,

    /// <summary>The side whose last step was quicker. Time is counted in operations on nodes, so that a search repeats exactly.</summary>
    ByTime,
}

/// <summary>How to search for a plan. No setting changes its length.</summary>
internal sealed record PuzzleOptions
{
    public PuzzleSteering Steering { get; init; } = PuzzleSteering.BySize;

    /// <summary>Whether a frontier may take in states that were seen before, where that makes its diagram smaller.</summary>
    public bool SimplifiesFrontier { get; init; }

    /// <summary>Whether each event keeps its own relation. Otherwise all are joined in one diagram.</summary>
    public bool IsPartitioned { get; init; } = true;

    /// <summary>Whether to sift each time the frontiers have doubled, and not only where the work so far would pay for it.</summary>
    public bool Sifts { get; init; }
}
