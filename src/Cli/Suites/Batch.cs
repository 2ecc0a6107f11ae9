using System.Diagnostics;

namespace ExplicitCheck.Cli;

/// <summary>The lines of one file that can share a check, and so its spaces: they have the same options, and ask the same kind of thing.</summary>
internal sealed class Batch(Expectation[] lines, LineOptions reader)
{
    public Expectation[] Lines => lines;

    private Expectation First => lines[0];

    public static IEnumerable<Batch> Of(IEnumerable<Expectation> lines, LineOptions reader) => lines
        .GroupBy(line => (
            line.Source, line.Error, line.Spec is null, line.IsFault, line.Counts.Count > 0, string.Join('\n', line.Options.Select(word => word.Text))))
        .Select(alike => new Batch([.. alike], reader));

    public TestResult[] Run() => First.Error is not null ? [TestResult.Of(First, First.Error)] : Guard(() =>
    {
        var (model, options) = reader.Load(First);
        bool isInVain = First.IsExploration && (options.Reduction is not (Reduction.Auto or Reduction.None) || options.Waived.Count > 0);
        return Array.ConvertAll(Check(model, options, lines), result => result with
        {
            Waived = options.Waived,
            Command = result.IsWrong ? Command(result.Line) : null,
            Warning = isInVain ? result.Line.Options[0].Place.Warning("a count without a spec is never reduced; name a spec and its verdict") : null,
        });
    });

    /// <summary>Any end of the work becomes a result for each line.</summary>
    public TestResult[] Guard(Func<TestResult[]> work)
    {
        long started = Stopwatch.GetTimestamp();
        TestResult[] results;
        try
        {
            reader.Cancellation.ThrowIfCancellationRequested();
            results = work();
        }
        catch (Exception error)
        {
            results = [.. lines.Select(line => Failed(line, error))];
        }

        TimeSpan each = Stopwatch.GetElapsedTime(started) / lines.Length;
        return [.. results.Select(result => result with { Time = each })];
    }

    public TestResult[] Check(LoadedModel model, CheckOptions options, Expectation[] due)
    {
        IReadOnlyList<string> known = model.SpecNames;
        if (due.ToLookup(line => line.Spec is null || known.Contains(line.Spec.Text)) is var isKnown && isKnown.Contains(false))
        {
            return
            [
                .. isKnown[false].Select(line => TestResult.Of(line, line.Spec!.Place.Error(model.UnknownSpec(line.Spec.Text).Message))),
                .. isKnown.Contains(true) ? Check(model, options, [.. isKnown[true]]) : [],
            ];
        }

        string[] specs = [.. due.Select(line => line.Spec?.Text).OfType<string>().Distinct()];
        try
        {
            IReadOnlyList<SpecResult> results = Search(specs is [] ? model : model.WithSpecs(specs), options, due[0]);
            return [.. due.Select(line => TestResult.Of(line, results.Where(result => result.Name == (line.Spec?.Text ?? result.Name))
                .Select(result => result.Run).MinBy(run => run.Verdict != Verdict.Unknown)!))];
        }
        catch (ModelFaultException fault)
        {
            // The fault may be in the atoms of one spec alone.
            return specs.Length > 1
                ? [.. due.GroupBy(line => line.Spec!.Text).SelectMany(alone => Check(model, options, [.. alone]))]
                : [.. due.Select(line => TestResult.Of(line, fault))];
        }
    }

    /// <summary>A search that stops at a counterexample has no size to compare, and may stop short of a fault.</summary>
    private IReadOnlyList<SpecResult> Search(LoadedModel model, CheckOptions options, Expectation line) =>
        line.IsExploration || model.SpecNames.Count == 0 ? [new SpecResult("", "", Checker.Explore(model, options, reader.Cancellation).Run)]
        : line.IsFault ? Checker.Measure(model, options, reader.Cancellation)
        : line.Counts.Count == 0 ? Checker.Check(model, options, reader.Cancellation)
        : Checker.Measure(model, options.Engine == Engine.Auto ? options with { Engine = Engine.Explicit } : options, reader.Cancellation);

    private TestResult Failed(Expectation line, Exception error) => (error, Failure.Of(error)) switch
    {
        (UsageException, _) => TestResult.Of(line, (line.Options is [var first, ..] ? first.Place : line.Place).Error(error.Message)),
        (InputException input, _) when line.Options is [var first, ..] =>
            TestResult.Of(line, [first.Place.Error($"with these options, {input.Diagnostics[0].Message}"), .. input.Diagnostics]),
        (InputException input, _) => TestResult.Of(line, [.. input.Diagnostics]),
        (_, { Code: ExitCode.Unknown } limit) =>
            new(line, reader.Cancellation.IsCancellationRequested ? TestStatus.Interrupted : TestStatus.Unknown, $"unknown: {limit.Message}"),
        (_, var bug) => new(line, TestStatus.Bug, $"error: {bug.Message}") { Failure = bug with { Diagnostics = [line.Place.Error(bug.Message)] } },
    };

    private string Command(Expectation line)
    {
        // A formula of the options is no spec of the file.
        string[] arguments = reader.Arguments(line), spec = line.Spec is null || arguments.Contains("--formula") ? [] : ["--spec", line.Spec.Text];
        return string.Join(' ', [Product.Name, line.IsExploration ? "explore" : "check", .. arguments.Concat(spec).Select(Quoted)]);

        static string Quoted(string word) =>
            word != "" && word.All(letter => char.IsLetterOrDigit(letter) || "-_=./,:".Contains(letter)) ? word : $"'{word.Replace("'", @"'\''")}'";
    }
}
