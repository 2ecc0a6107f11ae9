using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>The engine and the limits of a search.</summary>
internal sealed class SearchOptions(Command command)
{
    public const int MaximumThreads = 1024;

    private readonly Setting engine = new(command, "--engine", "ENGINE", "auto (default), explicit or bdd");
    private readonly Setting threads = new(command, "--threads", "N", "The number of threads (default: all cores)");
    private readonly Setting strategy =
        new(command, "--bdd-strategy", "STRATEGY", "How BDDs use the threads: sequential (default), semi, simple, merge or full");
    private readonly LimitOptions limits = new(command);

    public static int Threads(Setting threads, ParseResult parsed) =>
        threads.Last(parsed) is { } count ? OptionValues.WholeNumber(threads.Name, count, 1, MaximumThreads) : Environment.ProcessorCount;

    public CheckOptions Read(ParseResult parsed) => limits.Apply(parsed, new CheckOptions
    {
        Engine = engine.Last(parsed) is { } name ? Names.ReadEngine(engine.Name, name) : Engine.Auto,
        Threads = Threads(threads, parsed),
        BddStrategy = strategy.Last(parsed) is { } word ? Names.ReadStrategy(strategy.Name, word) : BddStrategy.Sequential,
    });
}
