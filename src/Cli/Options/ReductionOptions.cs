using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>Which partial order reduction to use, and what to find out about it.</summary>
internal sealed class ReductionOptions(Command command, bool mayWaive = false)
{
    private readonly Setting reduction = new(command, "--por", "REDUCTION", "auto (default: the strongest that is sound), none, ample or stubborn");
    private readonly Flag audit = new(command, "--audit", "Verify every reduced set against the full state space");
    private readonly Flag explain = new(command, "--explain", "Say what most often kept states from being reduced");
    private readonly Setting? waived =
        mayWaive ? new(command, "--waive", "RULE", "Drop C1, C2, C3, CJ, C4 or a finer rule, to see what it is for; unsound; may be repeated") : null;

    public CheckOptions Apply(ParseResult parsed, CheckOptions options) => options with
    {
        Reduction = reduction.Last(parsed) is { } name ? Names.ReadReduction(reduction.Name, name) : Reduction.Auto,
        Audit = audit.IsSet(parsed),
        Explain = explain.IsSet(parsed),
        Waived = [.. waived?.All(parsed).Select(rule => Names.ReadWaiver(waived.Name, rule).Name) ?? []],
    };
}
