namespace ExplicitCheck.Explicit;

/// <summary>How many of a state's steps a graph holds.</summary>
internal enum Expansion
{
    /// <summary>None yet.</summary>
    Pending,

    /// <summary>Those that a reduction chose, which leave some out.</summary>
    Reduced,

    /// <summary>All. If there are none the state is a deadlock, whose repetition is no edge.</summary>
    Full,
}
