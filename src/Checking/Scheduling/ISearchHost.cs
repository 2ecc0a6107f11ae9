namespace ExplicitCheck.Checking;

/// <summary>Runs the searches that need no edges outside this process, one at a time.</summary>
internal interface ISearchHost
{
    Method Counting { get; }

    Method Invariants { get; }
}
