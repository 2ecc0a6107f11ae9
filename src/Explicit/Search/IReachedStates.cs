namespace ExplicitCheck.Explicit;

/// <summary>Numbered states that a search has reached. State 0 is an initial one.</summary>
internal interface IReachedStates
{
    long InitialCount { get; }

    bool IsFinished { get; }

    long[] Values(long number);

    Run RunTo(long number);
}
