using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>What MCMAS's flags ask for.</summary>
internal sealed record McmasSettings
{
    public bool FindsDeadlock { get; init; }

    public bool FindsOverflow { get; init; }

    public bool IsQuiet { get; init; }

    public bool PrintsRuns { get; init; }

    public Strategies Strategies { get; init; }

    /// <inheritdoc cref="ReadOptions.HasPlainCoalitions"/>
    public bool HasPlainCoalitions { get; init; }

    /// <summary>Whether a formula is true if some way to make the protocols deterministic satisfies it.</summary>
    public bool HasUniformProtocols { get; init; }

    /// <summary>The group whose protocols those are; null for all agents.</summary>
    public string? UniformGroup { get; init; }

    /// <summary>Where runs are saved; null if they are not.</summary>
    public string? Folder { get; init; }
}

/// <summary>Every flag of MCMAS 1.3.0: those that work here, those that only tune it, and those that are refused.</summary>
internal sealed class McmasFlags
{
    private const string Tuning = "has no effect here", Display = "only changes how MCMAS shows a strategy, and has no effect here";

    /// <summary>These cannot change a verdict, so a script that passes them keeps working.</summary>
    private static readonly (string Name, bool HasValue, string Why)[] Ignored =
    [
        .. Alike("-o -e -g -bddgroup -d -dao -v -uc", hasValue: true, Tuning),
        .. Alike("-u -bdd_stats -nobddcache -debug -newpo", hasValue: false, Tuning),
        .. Alike("-f -fullatl -l -atlcex", hasValue: true, Display),
        .. Alike("-w -atlnewstate", hasValue: false, Display),
    ];

    private static readonly (string Name, bool HasValue, string Why)[] Refused =
    [
        ("-s", false, $"use '{Product.Name} simulate'"),
        ("-exportmodel", false, $"use '{Product.Name} export --to dot'"),
        .. Alike("-n -nosubset", hasValue: false, "an enumeration can always be compared with a subset of itself"),
    ];

    private readonly Flag deadlock;
    private readonly Flag overflow;
    private readonly Flag quiet;
    private readonly Setting runs;
    private readonly Setting folder;
    private readonly Setting strategies;
    private readonly Flag uniform;
    private readonly Setting uniformGroup;

    public McmasFlags(Command command)
    {
        deadlock = new(command, "-k", "Say whether there is a deadlock, and print one");
        overflow = new(command, "-a", "Print a state in which an evolution line leaves a range, if there is one");
        runs = new(command, "-c", "0|1|2|3", "Show counterexamples and witnesses: 1 on the screen, 2 as .dot and .info files, 3 both");
        folder = new(command, "-p", "FOLDER", "Where -c writes its files", alias: "-cex_prefix");
        quiet = new(command, "-q", "Print a bare TRUE or FALSE for each formula, and the closing figures");
        strategies = new(command, "-atlk", "0|1|2|3", "ATL: 0 plain, 1 and 3 over fair outcomes only, 2 also with strategies over local states");
        uniform = new(command, "-uniform", "Call a formula true if some deterministic protocols satisfy it");
        uniformGroup = new(command, "-ufgroup", "GROUP", "With -uniform, vary the protocols of this group alone");
        foreach (var (name, hasValue, _) in Ignored.Concat(Refused))
        {
            command.Options.Add(new Option<string[]>(name) { Hidden = true, Arity = hasValue ? ArgumentArity.OneOrMore : ArgumentArity.Zero });
        }
    }

    public McmasSettings Read(ParseResult parsed, Session session)
    {
        if (Refused.FirstOrDefault(flag => parsed.GetResult(flag.Name) is not null) is (string refused, _, var advice))
        {
            throw new UsageException($"MCMAS's flag {refused} is not supported: {advice}");
        }

        int? semantics = strategies.Last(parsed) is string meaning ? OptionValues.WholeNumber(strategies.Name, meaning, 0, 3) : null;
        foreach (var (name, _, why) in Ignored.Where(flag => parsed.GetResult(flag.Name) is not null))
        {
            session.Warn($"MCMAS's flag {name} {why}");
        }

        if (uniformGroup.Last(parsed) is not null && !uniform.IsSet(parsed))
        {
            session.Warn($"{uniformGroup.Name} has no effect without -uniform, as in MCMAS");
        }

        int shown = runs.Last(parsed) is string level ? OptionValues.WholeNumber(runs.Name, level, 0, 3) : 0;
        string? place = shown >= 2 ? folder.Last(parsed) ?? "." : null;
        return place is not null && !Directory.Exists(place) ? throw new UsageException($"there is no folder '{place}' for {folder.Name}") : new()
        {
            FindsDeadlock = deadlock.IsSet(parsed),
            FindsOverflow = overflow.IsSet(parsed),
            IsQuiet = quiet.IsSet(parsed),
            PrintsRuns = shown is 1 or 3,
            Folder = place,
            Strategies = semantics == 2 ? Strategies.ImperfectInformation : Strategies.PerfectInformation,
            HasPlainCoalitions = semantics == 0,
            HasUniformProtocols = uniform.IsSet(parsed),
            UniformGroup = uniformGroup.Last(parsed),
        };
    }

    private static IEnumerable<(string, bool, string)> Alike(string names, bool hasValue, string why) => names.Split(' ').Select(name => (name, hasValue, why));
}
