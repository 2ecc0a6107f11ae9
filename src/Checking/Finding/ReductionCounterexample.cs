namespace ExplicitCheck;

/// <summary>A small model on which a reduction gives a wrong verdict, or hides a model fault.</summary>
public sealed record ReductionCounterexample
{
    internal ReductionCounterexample()
    {
    }

    /// <summary>The model in the <c>.iis</c> language, with its spec and its <c>expect:</c> lines.</summary>
    public string Text { get; internal init; } = "";

    /// <summary>The verdict on the full state space; null if that has a model fault.</summary>
    public Verdict? Verdict { get; internal init; }

    /// <summary>The verdict on the reduced one.</summary>
    public Verdict ReducedVerdict { get; internal init; }

    /// <summary>The condition that the reduction breaks on this model.</summary>
    public AuditBreach? Breach { get; internal init; }

    /// <summary>The random models that were tried.</summary>
    public int ModelsTried { get; internal init; }
}
