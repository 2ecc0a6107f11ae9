using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>Checks each spec in every way, and tells whether the ways agree.</summary>
internal sealed class CompareCommand : Subcommand
{
    private static readonly TimeSpan WarmUpTime = TimeSpan.FromSeconds(0.3);

    private readonly ModelOptions model;
    private readonly SpecOptions specs;
    private readonly ReductionOptions reduction;
    private readonly SearchOptions search;
    private readonly Setting sweep;
    private readonly FileSetting csv;
    private readonly FileSetting plot;
    private readonly FileSetting report;

    public CompareCommand()
        : base("compare", "Check each spec unreduced, with each reduction and with BDDs, side by side")
    {
        model = new(this, takesMany: true);
        specs = new(this);
        reduction = new(this);
        search = new(this);
        sweep = new(this, "--sweep", "NAME=RANGE", "Compare at each value of a constant, such as N=3..8 or N=2,4,8");
        csv = new(this, "--csv", "Write a row for each run as CSV");
        plot = new(this, "--plot", "Write the sweep as log-scale plots in SVG");
        report = FileSetting.Report(this);
        Flag.Json(this);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("examples/dining_cryptographers.iis -D N=5", "See what each reduction saves"),
        new("examples/filter_lock.iis --explain", "See why states were not reduced"),
        new("examples/tgc.iis examples/leader_ring.iis --csv sizes.csv", "Put several models, or a folder of them, in one table"),
        new("examples/tgc.iis --sweep N=2..12 --csv sizes.csv --plot sizes.svg", "See how each way of checking scales"),
    ];

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        CheckOptions options = reduction.Apply(parsed, search.Read(parsed));
        string[] paths = model.Paths(parsed);
        if (paths.Any(path => path.StartsWith('-') && !Path.Exists(path)))
        {
            throw ParseErrors.Of(parsed);
        }

        if (paths.Length > 1 || Directory.Exists(paths[0]))
        {
            return CompareMany(paths, parsed, session, options);
        }

        IReadOnlyList<Comparison> comparisons = sweep.Last(parsed) is { } range
            ? CompareOver(range, parsed, session, options)
            : CompareOnce(parsed, session, options);
        return Conclude(comparisons, session);
    }

    private static ExitCode Conclude(IReadOnlyList<Comparison> comparisons, Session session)
    {
        session.Output.Flush();
        if (comparisons.FirstOrDefault(comparison => !comparison.Agree) is { } disputed)
        {
            // The document is already out, and says which runs disagree.
            Failure.Bug($"the runs disagree on {disputed.Name}").Report(session with { WantsJson = false });
        }

        return comparisons.ToExitCode();
    }

    /// <summary>Each run has the whole of the time limit, whatever came before it.</summary>
    private static IReadOnlyList<Comparison> Compare(LoadedModel loaded, Session session, CheckOptions options) =>
        session.WithProgress(options, shown => Checker.Compare(loaded, shown with { Spent = TimeSpan.Zero }, session.Cancellation));

    /// <summary>Otherwise the first model's times would mostly be those of loading the engines' code.</summary>
    private static void WarmUp(LoadedModel loaded, Session session, CheckOptions options) =>
        Checker.Compare(loaded, options with { Timeout = WarmUpTime, Audit = false }, session.Cancellation);

    private ExitCode CompareMany(string[] paths, ParseResult parsed, Session session, CheckOptions options)
    {
        string[] files = ComparedModel.FilesOf(paths);
        Array.ForEach(files, file => Invocation.Current.Files.Claim(file, "the model"));
        if (files is [] || sweep.Last(parsed) is not null || (plot.Open(parsed) ?? report.Open(parsed)) is not null)
        {
            throw new UsageException(files is [] ? $"there is no model in {string.Join(", ", paths)}" : $"{sweep.Name}, --plot and --report take one model");
        }

        OutputFile? table = csv.Open(parsed);
        ComparedModel[] models = [.. files.Select((file, place) => CompareOne(file, isFirst: place == 0))];
        if (!session.WantsJson)
        {
            ModelsText.Write(session.Output, models, options);
            session.Output.Flush();
        }

        table?.Write(SweepCsv.Of(models));
        if (session.WantsJson)
        {
            JsonReport.Write(session.Output, json => json.WriteObjects("models", models, compared => compared.WriteJson(json)));
        }

        Conclude([.. models.SelectMany(compared => compared.Comparisons)], session);
        return models.Select(compared => compared.Code).MaxBy(code => (code == ExitCode.InternalError, code == ExitCode.BadInput, code));

        // One model that is malformed must not cost the table of the others.
        ComparedModel CompareOne(string file, bool isFirst)
        {
            try
            {
                session.Cancellation.ThrowIfCancellationRequested();
                LoadedModel loaded = specs.Load(model.For(file), parsed, session, options.Timeout);
                if (isFirst)
                {
                    WarmUp(loaded, session, options);
                }

                return new(file, Compare(loaded, session, options), loaded.Warnings);
            }
            catch (Exception error) when (error is InputException or ModelFaultException or LimitException or OperationCanceledException)
            {
                var failure = Failure.Of(error);
                DiagnosticText.Write(session.Error, failure.Diagnostics);
                session.Error.Flush();
                return new(file, [], [], failure);
            }
        }
    }

    private IReadOnlyList<Comparison> CompareOnce(ParseResult parsed, Session session, CheckOptions options)
    {
        if (plot.Open(parsed) is not null)
        {
            throw new UsageException($"--plot needs {sweep.Name}");
        }

        (OutputFile? table, OutputFile? page) = (csv.Open(parsed), report.Open(parsed));
        LoadedModel loaded = specs.Load(model, parsed, session, options.Timeout);
        IReadOnlyList<Comparison> comparisons = Compare(loaded, session, options);
        if (!session.WantsJson)
        {
            ComparisonText.Write(session.Output, comparisons, options);
            session.Output.Flush();
        }

        table?.Write(SweepCsv.Of([new ComparedModel(model.Path(parsed), comparisons, loaded.Warnings)]));
        page?.Write(HtmlReport.Of(model.Path(parsed), loaded.Model, json =>
        {
            json.WriteComparisons(comparisons);
            json.WriteDiagnostics(loaded.Warnings);
            GraphPicture.Write(json, loaded, options, comparisons.Select(comparison => comparison.Runs), session.Cancellation);
        }));
        if (session.WantsJson)
        {
            JsonReport.Write(session.Output, loaded, json => json.WriteComparisons(comparisons));
        }

        return comparisons;
    }

    private IReadOnlyList<Comparison> CompareOver(string range, ParseResult parsed, Session session, CheckOptions options)
    {
        (string constant, long[] values) = Sweep.Parse(sweep.Name, range);
        (OutputFile? table, OutputFile? picture, OutputFile? page) = (csv.Open(parsed), plot.Open(parsed), report.Open(parsed));

        // All are read first, so that a value which the model refuses does not waste the runs before it.
        LoadedModel[] models = [.. values.Select(value => specs.Load(model, parsed, session, options.Timeout, definition: $"{constant}={value}"))];

        WarmUp(models[0], session, options);
        var result = new Sweep(constant, [.. values.Zip(models, (value, loaded) => new SweepPoint(value, Compare(loaded, session, options)))]);
        if (!session.WantsJson)
        {
            SweepText.Write(session.Output, result);
            ComparisonText.WriteConclusion(session.Output, result.Comparisons, options);
            session.Output.Flush();
        }

        table?.Write(SweepCsv.Of(result));
        picture?.Write(SweepPlot.Of(result));
        page?.Write(HtmlReport.Of(model.Path(parsed), model: null, result.WriteJson, SweepPlot.Of(result)));
        if (session.WantsJson)
        {
            JsonReport.Write(session.Output, models[0], result.WriteJson);
        }

        return result.Comparisons;
    }
}
