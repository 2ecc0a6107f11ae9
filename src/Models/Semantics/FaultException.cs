namespace ExplicitCheck.Models;

/// <summary>A model fault, such as a value outside its type.</summary>
internal sealed class FaultException(SourcePosition position, string cause) : Exception(cause)
{
    public SourcePosition Position { get; } = position;

    /// <summary>The variable that could not hold a value, for a fault of that kind.</summary>
    public Variable? Overflowing { get; init; }

    /// <summary>The event that was being tried; null for a fault in a spec or an initial condition.</summary>
    public Event? Event { get; set; }

    /// <summary>The agent that observes the expression, for a fault of that kind.</summary>
    public Agent? Observer { get; set; }

    /// <summary>From an initial state to the state with the fault. The search that met the fault fills this in.</summary>
    public Run? Run { get; set; }

    /// <summary>The limit that kept the run from being made, if one did.</summary>
    public string? RunCut { get; private set; }

    /// <summary>The fault that the work meets; null if it meets none.</summary>
    public static FaultException? In(Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (FaultException fault)
        {
            return fault;
        }
    }

    /// <summary>Fills in the run. If that passes a limit, the fault stands without it.</summary>
    public FaultException ReachedBy(Func<Run> find)
    {
        try
        {
            Run = find();
        }
        catch (LimitException limit)
        {
            (Run, RunCut) = (null, limit.Message);
        }

        return this;
    }
}
