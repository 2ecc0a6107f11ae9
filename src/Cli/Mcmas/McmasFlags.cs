using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>What MCMAS's flags ask for.</summary>
internal sealed record McmasSettings
{
    public bool FindsDeadlock { get; init; }

    public bool FindsOverflow { get; init; }

    public bool IsQuiet { get; init; }

    public bool PrintsRuns { get; init; }

    /// <summary>Where runs are saved; null if they are not.</summary>
    public string? Folder { get; init; }
}

/// <summary>Every flag of MCMAS 1.3.0: those that work here, those that only tune it, and those that are refused.</summary>
internal sealed class McmasFlags
{
    private const string Tuning = "has no effect here", Strategies = "only changes how MCMAS shows a strategy, and has no effect here";

    /// <summary>These cannot change a verdict, so a script that passes them keeps working.</summary>
    private static readonly (string Name, bool HasValue, string Why)[] Ignored =
    [
        ("-o", true, Tuning), ("-e", true, Tuning), ("-g", true, Tuning), ("-d", true, Tuning), ("-v", true, Tuning), ("-u", false, Tuning), ("-nobddcache", false, Tuning),
        ("-f", true, Strategies), ("-l", true, Strategies), ("-w", false, Strategies),
    ];

    private static readonly (string Name, bool HasValue, string Why)[] Refused =
    [
        ("-s", false, $"use '{Application.Name} simulate'"),
        ("-exportmodel", false, $"use '{Application.Name} export --to dot'"),
        ("-n", false, "an enumeration can always be compared with a subset of itself"),
        ("-uniform", false, "uniform strategies are not checked on ISPL files"),
        ("-ufgroup", true, "uniform strategies are not checked on ISPL files"),
    ];

    private readonly Flag deadlock;
    private readonly Flag overflow;
    private readonly Flag quiet;
    private readonly Setting runs;
    private readonly Setting folder;
    private readonly Setting strategies;

    public McmasFlags(Command command)
    {
        deadlock = new(command, "-k", "Say whether there is a deadlock, and print one");
        overflow = new(command, "-a", "Print a state in which an evolution line leaves a range, if there is one");
        runs = new(command, "-c", "1|2|3", "Show counterexamples and witnesses: 1 on the screen, 2 as .dot and .info files, 3 both");
        folder = new(command, "-p", "FOLDER", "Where -c writes its files");
        quiet = new(command, "-q", "Print only TRUE or FALSE for each formula");
        strategies = new(command, "-atlk", "0|1", "The meaning of ATL: both follow the file's fairness, if it has any");
        foreach (var (name, hasValue, _) in Ignored.Concat(Refused))
        {
            command.Options.Add(new Option<string?>(name) { Hidden = true, Arity = hasValue ? ArgumentArity.ExactlyOne : ArgumentArity.Zero });
        }
    }

    public McmasSettings Read(ParseResult parsed, Session session)
    {
        if (Refused.FirstOrDefault(flag => parsed.GetResult(flag.Name) is not null) is (string refused, _, var advice))
        {
            throw new UsageException($"MCMAS's flag {refused} is not supported: {advice}");
        }

        if (strategies.Last(parsed) is string meaning && OptionValues.WholeNumber(strategies.Name, meaning, 0, 2) == 2)
        {
            throw new UsageException("MCMAS's flag -atlk 2 is not supported: uniform strategies are not checked on ISPL files");
        }

        foreach (var (name, _, why) in Ignored.Where(flag => parsed.GetResult(flag.Name) is not null))
        {
            session.Warn($"MCMAS's flag {name} {why}");
        }

        int shown = runs.Last(parsed) is string level ? OptionValues.WholeNumber(runs.Name, level, 1, 3) : 0;
        string? place = shown >= 2 ? folder.Last(parsed) ?? "." : null;
        return place is not null && !Directory.Exists(place) ? throw new UsageException($"there is no folder '{place}' for {folder.Name}") : new()
        {
            FindsDeadlock = deadlock.IsSet(parsed),
            FindsOverflow = overflow.IsSet(parsed),
            IsQuiet = quiet.IsSet(parsed),
            PrintsRuns = shown is 1 or 3,
            Folder = place,
        };
    }
}
