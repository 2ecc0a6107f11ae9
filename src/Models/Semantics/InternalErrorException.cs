namespace ExplicitCheck;

/// <summary>The checker caught itself in a mistake, such as evidence that does not replay. No verdict may be trusted.</summary>
public sealed class InternalErrorException : Exception
{
    internal InternalErrorException(string message)
        : base(message)
    {
    }
}
