namespace ExplicitCheck.Cli;

/// <summary>The arguments make no sense.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    public string? Advice { get; init; }
}
