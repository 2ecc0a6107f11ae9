using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>Stands in for MCMAS in its users' scripts: its flags, and the lines that they search for.</summary>
internal sealed class McmasCommand : Subcommand
{
    private readonly ModelOptions model;
    private readonly McmasFlags flags;
    private readonly SearchOptions search;

    public McmasCommand()
        : base("mcmas", "Check an ISPL file with the flags and the output of MCMAS")
    {
        model = new(this, onlyFormat: "ispl");
        flags = new(this);
        search = new(this);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("examples/ferry.ispl", "Print each verdict and the number of states"),
        new("-k -a -c 1 examples/ferry.ispl", "Also look for deadlocks and overflows, and show counterexamples"),
    ];

    public override string ExitCodes => "0 whatever the verdicts, as with MCMAS; 2 bad input, 3 unknown, 4 a bug in ExplicitCheck";

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        McmasSettings settings = flags.Read(parsed, session);
        CheckOptions options = search.Read(parsed) with { Reduction = Reduction.None };
        var reading = new LoadOptions { Strategies = settings.Strategies, HasPlainCoalitions = settings.HasPlainCoalitions };
        LoadedModel loaded = model.Load(parsed, session, options.Timeout, others: reading);
        var output = new McmasOutput(session, loaded, settings);
        output.RequireFiles();
        McmasAnswers answers = session.WithProgress(options, shown => McmasAnswers.Of(loaded, settings, shown, session.Cancellation));
        output.Write(model.Path(parsed), answers);
        return answers.Unanswered.Count == 0 ? ExitCode.Success : ExitCode.Unknown;
    }
}
