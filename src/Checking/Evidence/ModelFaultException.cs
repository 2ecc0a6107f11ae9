namespace ExplicitCheck;

/// <summary>A reachable state does something undefined, such as storing a value outside its type.</summary>
public sealed class ModelFaultException : Exception
{
    internal ModelFaultException(Diagnostic diagnostic, Trace trace)
        : base(diagnostic.ToString()) => (Diagnostic, Trace) = (diagnostic, trace);

    /// <summary>The place and the cause.</summary>
    public Diagnostic Diagnostic { get; }

    /// <summary>A run from an initial state to the state with the fault.</summary>
    public Trace Trace { get; }
}
