namespace ExplicitCheck.Models;

/// <summary>A model fault, such as a value outside its type.</summary>
internal sealed class FaultException(SourcePosition position, string cause) : Exception(cause)
{
    public SourcePosition Position { get; } = position;

    /// <summary>The variable that could not hold a value, for a fault of that kind.</summary>
    public Variable? Overflowing { get; init; }

    /// <summary>The event that was being tried; null for a fault in a spec or an initial condition.</summary>
    public Event? Event { get; set; }

    /// <summary>From an initial state to the state with the fault. The search that met the fault fills this in.</summary>
    public Run? Run { get; set; }
}
