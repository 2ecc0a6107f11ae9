using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>One verb of the program. Its constructor adds its options, and <see cref="Application"/> lists it.</summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    /// <summary>For its help. The first also stands in the program's own help.</summary>
    public abstract IReadOnlyList<Example> Examples { get; }

    /// <summary>For its help; null if its exit codes are the usual ones.</summary>
    public virtual string? ExitCodes => null;

    /// <summary>Does the work. What it throws is reported by <see cref="Failure"/>.</summary>
    public abstract ExitCode Run(ParseResult parsed, Session session);
}

/// <summary>The arguments after a command's name, and what they do.</summary>
internal sealed record Example(string Arguments, string Purpose);
