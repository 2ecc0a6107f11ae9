using System.CommandLine;
using System.Diagnostics;

namespace ExplicitCheck.Cli;

/// <summary>The model that a command works on, and how to read it.</summary>
internal sealed class ModelOptions
{
    /// <summary>Reading usually ends within this time, and then each spec can get its own "unknown".</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly Argument path = new Argument<string>("MODEL") { Description = "The model's file" };
    private readonly Setting? constants;
    private readonly Setting? format;
    private readonly string? onlyFormat;
    private string? chosen;

    /// <summary>For a command that reads one format, which has no constants.</summary>
    public ModelOptions(Command command, string onlyFormat)
    {
        command.Arguments.Add(path);
        this.onlyFormat = onlyFormat;
    }

    public ModelOptions(Command command, bool takesMany = false)
    {
        path = !takesMany ? path
            : new Argument<string[]>(path.Name) { Description = "Models, and folders with all below them", Arity = ArgumentArity.OneOrMore };
        command.Arguments.Add(path);
        constants = new(command, "-D", "NAME=VALUE", "Override a constant of the model; may be repeated");
        format = new(command, "--format", "FORMAT", $"Override the extension: {string.Join(", ", ModelReader.Formats.Select(known => known.Name))}");
    }

    public string Path(ParseResult parsed) => chosen ?? Paths(parsed)[0];

    public string[] Paths(ParseResult parsed) => [.. parsed.GetResult(path)!.Tokens.Select(token => token.Value)];

    /// <summary>The same options, for one of several models.</summary>
    public ModelOptions For(string file)
    {
        var one = (ModelOptions)MemberwiseClone();
        one.chosen = file;
        return one;
    }

    /// <summary>Reads the model and shows its warnings.</summary>
    /// <param name="definition">One more NAME=VALUE, after those of the options.</param>
    public LoadedModel Load(ParseResult parsed, Session session, TimeSpan? timeout = null, Func<LoadedModel, LoadedModel>? select = null,
        LoadOptions? others = null, string? definition = null)
    {
        var (file, options) = Read(parsed, definition);
        select ??= model => model;
        return Load(
            () => select(Load(file, (others ?? options) with { Format = options.Format, Constants = options.Constants })), session, timeout);
    }

    /// <summary>Reads the model and, given its path, a second one, which then gets the constants.</summary>
    public (LoadedModel First, LoadedModel? Second) LoadPair(ParseResult parsed, Session session, string? second, TimeSpan? timeout)
    {
        var (file, options) = Read(parsed);
        return second is null ? (Load(parsed, session, timeout), null) : (
            Load(() => Load(file, new LoadOptions { Format = options.Format }), session, timeout),
            Load(() => Load(second, options with { Format = null }), session, timeout));
    }

    private (string File, LoadOptions Options) Read(ParseResult parsed, string? definition = null)
    {
        string[] definitions = [.. constants?.All(parsed) ?? [], .. definition is null ? [] : (string[])[definition]];
        string file = Path(parsed);
        return file.StartsWith('-') && !File.Exists(file)
            ? throw ParseErrors.Of(parsed)
            : (file, new LoadOptions { Format = onlyFormat ?? format?.Last(parsed), Constants = OptionValues.Definitions("-D", definitions) });
    }

    private static LoadedModel Load(string file, LoadOptions options) =>
        LoadedModel.Load(file, options with { Importing = Invocation.Current.Files.Import });

    private static LoadedModel Load(Func<LoadedModel> read, Session session, TimeSpan? timeout)
    {
        LoadedModel loaded = Await(DeepStack.Start(read), timeout, session.Cancellation);
        DiagnosticText.Write(session.Error, loaded.Warnings);
        session.Error.Flush();
        return loaded;
    }

    /// <summary>Readers poll no budget, and may wait on a pipe for ever, so a limit abandons their thread.</summary>
    private static LoadedModel Await(Pending<LoadedModel> reading, TimeSpan? timeout, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        while (!reading.FinishesWithin(Grace))
        {
            if (cancellation.IsCancellationRequested)
            {
                throw new LimitException("interrupted while the model was being read");
            }

            if (Stopwatch.GetElapsedTime(started) > timeout + Grace)
            {
                throw new LimitException("the time limit was reached while the model was being read");
            }
        }

        return reading.Result();
    }
}
