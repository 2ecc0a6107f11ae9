namespace ExplicitCheck;

/// <summary>A model, formula or option that cannot be used.</summary>
public sealed class InputException : Exception
{
    internal InputException(params IReadOnlyList<Diagnostic> diagnostics)
        : base(string.Join('\n', diagnostics)) => Diagnostics = diagnostics;

    /// <summary>Every problem that was found, in the order of the input.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }
}
