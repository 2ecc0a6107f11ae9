using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>Gives each spec a verdict, with evidence.</summary>
internal sealed class CheckCommand : Subcommand
{
    private readonly ModelOptions model;
    private readonly SpecOptions specs;
    private readonly ReductionOptions reduction;
    private readonly SearchOptions search;
    private readonly LongRunOptions longRun;
    private readonly Flag verbose;

    public CheckCommand()
        : base("check", "Check the specs of a model, and show why one fails")
    {
        model = new(this);
        specs = new(this);
        reduction = new(this);
        search = new(this);
        longRun = new(this);
        verbose = new(this, "--verbose", "Show witnesses for specs that hold, and leave nothing out of long runs");
        Flag.Json(this);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("examples/tgc.iis -D N=8", "Check every spec, with eight trains"),
        new("examples/philosophers.iis --spec noDeadlock", "Check one spec, and see a run that breaks it"),
        new("examples/tgc.iis --formula 'G F Controller.light == green'", "Ask a question that is not in the file"),
        new("examples/filter_lock.iis --json --timeout 60 --max-memory 2G", "For a script"),
    ];

    public static ExitCode ExitCodeOf(IReadOnlyList<SpecResult> results) =>
        results.Any(result => result.Run.Verdict == Verdict.Fails) ? ExitCode.SpecFails
        : results.Any(result => result.Run.Verdict == Verdict.Unknown) ? ExitCode.Unknown
        : ExitCode.Success;

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        CheckOptions options = reduction.Apply(parsed, longRun.Apply(parsed, search.Read(parsed)));
        LoadedModel loaded = specs.Load(model, parsed, session, options.Timeout);
        IReadOnlyList<SpecResult> results = session.WithProgress(options, shown => Checker.Check(loaded, shown, session.Cancellation));
        if (session.WantsJson)
        {
            JsonReport.Write(session.Output, loaded, json => json.WriteResults(results));
        }
        else
        {
            CheckText.Write(session.Output, results, options, verbose.IsSet(parsed));
        }

        return ExitCodeOf(results);
    }
}
