using System.CommandLine;
using System.Text.Json;

namespace ExplicitCheck.Cli;

/// <summary>Gives each spec a verdict, with evidence.</summary>
internal sealed class CheckCommand : Subcommand
{
    private readonly ModelOptions model;
    private readonly SpecOptions specs;
    private readonly ReductionOptions reduction;
    private readonly SearchOptions search;
    private readonly LongRunOptions longRun;
    private readonly Flag symmetry;
    private readonly Flag plan;
    private readonly Flag verbose;
    private readonly Flag noReview;
    private readonly FileSetting report;
    private readonly FileSetting junit;

    public CheckCommand()
        : base("check", "Check the specs of a model, and show why one fails")
    {
        model = new(this);
        specs = new(this);
        reduction = new(this, mayWaive: true);
        search = new(this);
        longRun = new(this);
        symmetry = Flag.Symmetry(this);
        plan = new(this, "--plan", "Search nothing: say which engine, reduction and search each spec would get, and why");
        verbose = new(this, "--verbose", "Show witnesses for specs that hold, and leave nothing out of long runs");
        noReview = new(this, "--no-review", "Do not look for vacuous passes, actions that never fire and undeclared deadlocks");
        report = FileSetting.Report(this);
        junit = new(this, "--junit", "Write the verdicts as JUnit XML");
        Flag.Json(this);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("examples/tgc.iis -D N=8", "Check every spec, with eight trains"),
        new("examples/philosophers.iis --spec noDeadlock", "Check one spec, and see a run that breaks it"),
        new("examples/tgc.iis --formula 'G F Controller.light == green'", "Ask a question that is not in the file"),
        new("examples/bit_transmission.iis --report report.html", "Step through the counterexamples in a browser"),
        new("examples/philosophers.iis --por ample --waive C1 --audit", "See what a condition of the reduction is for"),
        new("examples/filter_lock.iis --json --timeout 60 --max-memory 2G", "For a script"),
    ];

    public static ExitCode ExitCodeOf(IReadOnlyList<SpecResult> results) =>
        results.Any(result => result.Run.Verdict == Verdict.Fails) ? ExitCode.SpecFails
        : results.Any(result => result.Run.Verdict == Verdict.Unknown) ? ExitCode.Unknown
        : ExitCode.Success;

    public CheckOptions Read(ParseResult parsed) =>
        reduction.Apply(parsed, longRun.Apply(parsed, search.Read(parsed) with { Symmetry = symmetry.IsSet(parsed) }));

    public LoadedModel Load(ParseResult parsed, Session session, TimeSpan? timeout) => specs.Load(model, parsed, session, timeout);

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        List<Diagnostic> findings = [];
        CheckOptions options = Read(parsed);
        if (plan.IsSet(parsed))
        {
            return ShowPlan(Load(parsed, session, options.Timeout), longRun.ForPlan(parsed, options), session);
        }

        var text = new CheckText(session.Output, options, verbose.IsSet(parsed));
        options = options with
        {
            Review = noReview.IsSet(parsed) ? null : findings.Add,
            Settled = session.WantsJson ? null : text.Announce,
        };
        (OutputFile? page, OutputFile? tests) = (report.Open(parsed), junit.Open(parsed));
        LoadedModel loaded;
        IReadOnlyList<SpecResult> results;
        try
        {
            loaded = Load(parsed, session, options.Timeout);
            results = longRun.Run(parsed, session, options, shown => Checker.Check(loaded, shown, session.Cancellation));
        }
        catch (Exception error) when (tests is not null || page is not null)
        {
            // The files of an earlier run must not be taken for this one's.
            tests?.Write(JUnitReport.Of(model.Path(parsed), Failure.Of(error)));
            page?.Write(HtmlReport.Of(model.Path(parsed), Failure.Of(error)));
            throw;
        }

        DiagnosticText.Write(session.Error, findings);
        session.Error.Flush();
        if (!session.WantsJson)
        {
            text.Finish(results);
            session.Output.Flush();
        }

        tests?.Write(JUnitReport.Of(model.Path(parsed), results));
        page?.Write(HtmlReport.Of(model.Path(parsed), loaded.Model, json =>
        {
            WriteFields(json);
            GraphPicture.Write(json, loaded, options, results.Select(result => (RunResult[])[result.Run]), session.Cancellation);
        }));
        if (session.WantsJson)
        {
            JsonReport.Write(session.Output, json =>
            {
                WriteFields(json);
                json.WriteCaptions(loaded.Model);
            });
        }

        return options.Waived.Count > 0 ? ExitCode.Unknown : ExitCodeOf(results);

        void WriteFields(Utf8JsonWriter json)
        {
            json.WriteResults(results);
            json.WriteDiagnostics([.. loaded.Warnings, .. findings]);
        }
    }

    private static ExitCode ShowPlan(LoadedModel loaded, CheckOptions options, Session session)
    {
        var (plan, transformations) = Checker.PlanOf(loaded, options, session.Cancellation);
        if (session.WantsJson)
        {
            JsonReport.Write(session.Output, loaded, json =>
            {
                json.WriteWaived(options.Waived);
                json.WritePlan(plan, transformations);
            });
        }
        else
        {
            PlanText.Write(session.Output, plan, transformations);
            RunText.WriteWaived(session.Output, options.Waived);
        }

        return options.Waived.Count > 0 ? ExitCode.Unknown : ExitCode.Success;
    }
}
