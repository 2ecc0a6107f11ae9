using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>Checks each spec in every way, and tells whether the ways agree.</summary>
internal sealed class CompareCommand : Subcommand
{
    private readonly ModelOptions model;
    private readonly SpecOptions specs;
    private readonly ReductionOptions reduction;
    private readonly SearchOptions search;

    public CompareCommand()
        : base("compare", "Check each spec unreduced, with each reduction and with BDDs, side by side")
    {
        model = new(this);
        specs = new(this);
        reduction = new(this);
        search = new(this);
        Flag.Json(this);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("examples/dining_cryptographers.iis -D N=5", "See what each reduction saves"),
        new("examples/filter_lock.iis --explain", "See why states were not reduced"),
    ];

    public static ExitCode ExitCodeOf(IReadOnlyList<Comparison> comparisons) =>
        comparisons.Any(comparison => !comparison.Agree) ? ExitCode.InternalError
        : comparisons.Any(comparison => comparison.Runs.All(run => run.Verdict == Verdict.Unknown)) ? ExitCode.Unknown
        : ExitCode.Success;

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        CheckOptions options = reduction.Apply(parsed, search.Read(parsed));
        LoadedModel loaded = specs.Load(model, parsed, session, options.Timeout);
        IReadOnlyList<Comparison> comparisons = session.WithProgress(options, shown => Checker.Compare(loaded, shown, session.Cancellation));
        if (session.WantsJson)
        {
            JsonReport.Write(session.Output, loaded, json => json.WriteComparisons(comparisons));
        }
        else
        {
            ComparisonText.Write(session.Output, comparisons, options);
        }

        session.Output.Flush();
        if (comparisons.FirstOrDefault(comparison => !comparison.Agree) is { } disputed)
        {
            // The document is already out, and says which runs disagree.
            Failure.Bug($"the runs disagree on {disputed.Name}").Report(session with { WantsJson = false });
        }

        return ExitCodeOf(comparisons);
    }
}
