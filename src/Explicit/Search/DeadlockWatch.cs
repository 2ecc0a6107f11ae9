namespace ExplicitCheck.Explicit;

/// <summary>Looks among the deadlocks that searches meet for one that the model does not declare final. Safe on any thread.</summary>
internal sealed class DeadlockWatch(Model model)
{
    /// <summary>Each is judged by the interpreter, which must not come to cost as much as the search.</summary>
    private const int MostJudged = 1 << 16;

    private int judged;

    public bool IsOn { get; set; }

    public bool IsWatching => IsOn && Undeclared is null && judged < MostJudged;

    public long[]? Undeclared { get; private set; }

    public void Notice(long[] deadlock)
    {
        if (IsWatching && Interlocked.Increment(ref judged) <= MostJudged && !IsFinal(deadlock))
        {
            Undeclared ??= deadlock;
        }
    }

    /// <summary>A declaration that faults in a state does not make it final.</summary>
    private bool IsFinal(long[] state)
    {
        try
        {
            return model.Final is not null && Interpreter.Holds(model.Final, state);
        }
        catch (FaultException)
        {
            return false;
        }
    }
}
