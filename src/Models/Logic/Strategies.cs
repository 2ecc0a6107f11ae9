namespace ExplicitCheck;

/// <summary>What the strategies of a coalition may depend on.</summary>
public enum Strategies
{
    /// <summary>Imperfect information for STV files, and perfect information for all others.</summary>
    Auto,

    /// <summary>The whole state.</summary>
    PerfectInformation,

    /// <summary>Each member's own local state, with no memory beyond it.</summary>
    ImperfectInformation,
}
