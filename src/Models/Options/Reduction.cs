namespace ExplicitCheck;

/// <summary>A partial order reduction.</summary>
public enum Reduction
{
    /// <summary>The strongest that is sound for the spec.</summary>
    Auto,

    /// <summary>The full state space.</summary>
    None,

    /// <summary>Single invisible events, in a depth-first search.</summary>
    Ample,

    /// <summary>Strong stubborn sets.</summary>
    Stubborn,

    /// <summary>Stubborn sets grown towards the only states that matter to the spec.</summary>
    Goal,
}
