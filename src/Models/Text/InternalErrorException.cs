namespace ExplicitCheck;

/// <summary>The checker caught itself in a mistake, such as evidence that does not replay. No verdict may be trusted.</summary>
public sealed class InternalErrorException : Exception
{
    internal InternalErrorException(string message)
        : base(message)
    {
    }

    /// <summary>For the last arm of a switch over a closed hierarchy, so that a new kind is never taken for another, or skipped.</summary>
    internal static InternalErrorException Unhandled(object kind) =>
        new($"There is no case for {(kind is Enum ? $"the {kind.GetType().Name} {kind}" : $"a {kind.GetType().Name}")}.");
}
