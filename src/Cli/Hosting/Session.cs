namespace ExplicitCheck.Cli;

/// <summary>What a command has of the outside world, so that tests can run it in process.</summary>
internal sealed record Session(Screen Output, Screen Error, CancellationToken Cancellation)
{
    /// <summary>Whether standard output takes one JSON document and nothing else.</summary>
    public bool WantsJson { get; init; }

    /// <summary>Standard input, which is opened only by a command that reads it.</summary>
    public Func<TextReader> Input { get; init; } = () => TextReader.Null;

    /// <summary>Whether a person is typing the input.</summary>
    public bool IsTyped { get; init; }

    /// <summary>A name for standard output, which may be a file that no other output may replace.</summary>
    public string? OutputPath { get; init; }

    /// <summary>Null where the process does other work too.</summary>
    public MemoryCeiling? Ceiling { get; init; }

    /// <summary>Runs long work with live progress on standard error, where that is a terminal.</summary>
    public T WithProgress<T>(CheckOptions options, Func<CheckOptions, T> work)
    {
        using ProgressLine? progress = Error.IsTerminal ? new ProgressLine(Error) : null;
        return work(Invocation.Current.Charge(options) with
        {
            Progress = progress,
            Notify = Clear<string>(Note),
            Settled = options.Settled is null ? null : Clear(options.Settled),
        });

        Action<TNews> Clear<TNews>(Action<TNews> tell) => progress is null ? tell : news => progress.Interrupt(() => tell(news));
    }

    /// <summary>News of the run, from any thread.</summary>
    public void Note(string message)
    {
        lock (Error)
        {
            Error.TryWrite(screen => screen.WriteLine(new Line($"{Product.Name}: ", Palette.Strong).Add(message)));
        }
    }

    /// <summary>A warning that is about no place in a file.</summary>
    public void Warn(string message)
    {
        DiagnosticText.Write(Error, Product.Name, Severity.Warning, message);
        Error.Flush();
    }
}
