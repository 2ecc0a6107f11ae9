using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>Checks what the comments of models expect of them.</summary>
internal sealed class TestCommand : Subcommand
{
    private readonly Argument<string[]> paths = new("PATH") { Description = "Models, and folders with all below them", Arity = ArgumentArity.ZeroOrMore };
    private readonly Setting filter;
    private readonly Flag update;
    private readonly Flag mutate;
    private readonly Setting threads;
    private readonly LimitOptions limits;
    private readonly FileSetting junit;
    private readonly FindOptions find;

    public TestCommand()
        : base("test", "Check the expect: comments of models, such as '// expect: alone holds, 47 states with -D N=12 --por ample'")
    {
        Arguments.Add(paths);
        filter = new(this, "--filter", "TEXT", "Take only the expectations that have this in 'FILE:LINE: EXPECTATION'; may be repeated");
        update = new(this, "--update", "Rewrite the exact counts that have changed, and never a verdict or a bound");
        mutate = new(this, "--mutate", "Waive each condition of the reduction in turn, and say which lines notice");
        threads = new(this, "--threads", "N", "The number of checks at once (default: all cores)");
        limits = new(this);
        junit = new(this, "--junit", "Write the results as JUnit XML");
        find = new(this);
        Flag.Json(this);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("examples --junit results.xml", "Check every expectation in a folder of models"),
        new("examples/tgc.iis --filter ample --update", "Record the new sizes after a change to a model"),
        new("examples/tgc.iis examples/philosophers.iis --mutate", "See which conditions of the reduction these models test"),
        new("--find C2 -o ignoring.iis", "Make a small model that goes wrong without a condition"),
    ];

    public override string ExitCodes =>
        "0 all are met, 1 one is not or a condition is caught by none, 2 one cannot be read or there is none, "
        + "3 interrupted or --find found nothing, 4 a bug in ExplicitCheck";

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        int atOnce = SearchOptions.Threads(threads, parsed);
        switch (find.IsAsked(parsed), parsed.GetValue(paths) ?? [])
        {
            case (true, []):
                return find.Run(parsed, session, limits.Apply(parsed, new CheckOptions()));
            case (true, [var path, ..]):
                throw path.StartsWith('-') ? ParseErrors.Of(parsed) : new UsageException($"--find reads no model, so it takes no '{path}'");
            case (false, []):
                throw new UsageException($"'{Name}' needs a {paths.Name}");
        }

        var reader = new LineOptions(limits.Apply(parsed, new CheckOptions()), session.Cancellation);
        Suite suite = Read(parsed, session);
        OutputFile? report = junit.Open(parsed);
        string[] wanted = filter.All(parsed);
        List<Expectation> lines = suite.Lines.FindAll(line =>
            wanted is [] || line.Text is "" || wanted.Any(text => $"{line.Location}: {line.Text}".Contains(text, StringComparison.Ordinal)));
        HashSet<Diagnostic> diagnostics = [];
        Tell(suite.Warnings);
        if (lines is [])
        {
            string where = string.Join(", ", parsed.GetRequiredValue(paths));
            var none = new UsageException(
                suite.Lines is [] ? $"there is no '{CommentSyntax.Expect}' comment in {where}" : $"{filter.Name} picks no expectation");
            report?.Write(JUnitReport.Of(where, Failure.Of(none)));
            throw none;
        }

        List<TestResult> results = [];
        foreach (TestResult[] file in RunFiles(lines, reader, atOnce).Select(file => update.IsSet(parsed) ? CountUpdate.Apply(file) : file))
        {
            results.AddRange(file);
            Show(screen => Array.ForEach(file, result => SuiteText.Write(screen, result)));
            Tell(file.SelectMany(result => result.Failure?.Diagnostics ?? (result.Warning is null ? [] : [result.Warning])));
        }

        Show(screen => SuiteText.WriteSummary(screen, results));
        (Mutant[]? mutants, TestResult[] problems) = mutate.IsSet(parsed) ? Mutation.Of(results, reader, atOnce) : (null!, []);
        Tell(problems.SelectMany(result => result.Failure!.Diagnostics));
        if (mutants is not null)
        {
            Show(screen => SuiteText.WriteMutants(screen, mutants, results));
        }

        report?.Write(SuiteReports.JUnit([.. results, .. problems], mutants));
        if (session.WantsJson)
        {
            JsonReport.Write(session.Output, json =>
            {
                json.WriteSuite(results, mutants);
                json.WriteDiagnostics(diagnostics);
            });
        }

        return results.Concat(problems).Max(result => result.Status) switch
        {
            TestStatus.Bug => Failure.Bug("a check went wrong").Report(session with { WantsJson = false }),
            TestStatus.Error => ExitCode.BadInput,
            TestStatus.Missed or TestStatus.Unknown => ExitCode.SpecFails,
            TestStatus.Interrupted => ExitCode.Unknown,
            _ when mutants?.Any(mutant => mutant.Escapes) is true => session.Cancellation.IsCancellationRequested ? ExitCode.Unknown : ExitCode.SpecFails,
            _ => ExitCode.Success,
        };

        void Show(Action<Screen> write)
        {
            if (!session.WantsJson)
            {
                write(session.Output);
                session.Output.Flush();
            }
        }

        // All the lines of a model that cannot be read have the same error.
        void Tell(IEnumerable<Diagnostic> news)
        {
            DiagnosticText.Write(session.Error, news.Where(diagnostics.Add));
            session.Error.Flush();
        }
    }

    /// <summary>The results of each file in turn, in the order of its lines, while later files are still being checked.</summary>
    private static IEnumerable<TestResult[]> RunFiles(List<Expectation> lines, LineOptions reader, int atOnce)
    {
        Dictionary<SourceText, int> sizes = lines.CountBy(line => line.Source).ToDictionary();
        Func<TestResult[]>[] batches = [.. Batch.Of(lines, reader).Select(batch => (Func<TestResult[]>)batch.Run)];
        List<TestResult> file = [];
        foreach (TestResult[] results in SideBySide.Run(batches, atOnce, done => done.Any(result => result.LacksMemory)))
        {
            file.AddRange(results);
            if (file.Count == sizes[file[0].Line.Source])
            {
                yield return [.. file.OrderBy(result => result.Line.Place.Offset)];
                file.Clear();
            }
        }
    }

    private Suite Read(ParseResult parsed, Session session)
    {
        var suite = new Suite(session.Cancellation);
        foreach (string path in parsed.GetRequiredValue(paths))
        {
            suite.Add(path.StartsWith('-') && !Path.Exists(path) ? throw ParseErrors.Of(parsed) : path);
        }

        return suite;
    }
}
