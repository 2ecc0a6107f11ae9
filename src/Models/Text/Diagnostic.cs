namespace ExplicitCheck;

/// <summary>Whether a diagnostic stops the work.</summary>
public enum Severity
{
    /// <summary>The input is used, but may not mean what its author thinks.</summary>
    Warning,

    /// <summary>The input cannot be used.</summary>
    Error,
}

/// <summary>A message about a place in an input.</summary>
/// <param name="Severity">Whether it stops the work.</param>
/// <param name="File">The input's name.</param>
/// <param name="Line">Counted from 1.</param>
/// <param name="Column">Counted from 1.</param>
/// <param name="Message">The cause.</param>
/// <param name="LineText">The source line, or empty where there is none.</param>
public sealed record Diagnostic(Severity Severity, string File, int Line, int Column, string Message, string LineText)
{
    /// <summary>The form <c>file:line:column: error: cause</c>.</summary>
    public override string ToString() =>
        $"{File}:{Line}:{Column}: {(Severity == Severity.Error ? "error" : "warning")}: {Message}";
}
