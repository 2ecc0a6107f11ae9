using System.CommandLine;
using System.Text;
using ExplicitCheck.Checking;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;

namespace ExplicitCheck.Cli;

/// <summary>Writes the state graph, or the model, for another tool.</summary>
internal sealed class ExportCommand : Subcommand
{
    private static readonly string[] Targets = ["dot", "aut", "promela", "smv"];

    private readonly ModelOptions model;
    private readonly Setting target;
    private readonly FileSetting output;
    private readonly SpecOptions specs;
    private readonly LimitOptions limits;

    public ExportCommand()
        : base("export", "Write the state graph, or the model with its specs, for another tool")
    {
        model = new(this);
        target = new(this, "--to", "TARGET", "dot or aut for the state graph; promela or smv for the model");
        output = new(this, "--output", "Write this file, not standard output", alias: "-o");
        specs = new(this);
        limits = new(this);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("examples/tgc.iis --to dot -o tgc.dot", "Draw the state graph with Graphviz"),
        new("examples/philosophers.iis --to promela -o philosophers.pml", "Get a second opinion from SPIN"),
    ];

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        string wanted = target.Last(parsed) ?? throw new UsageException($"'{Name}' needs {target.Name} with one of {string.Join(", ", Targets)}");
        string format = Targets[OptionValues.Choice(target.Name, wanted, Targets)];
        OutputFile? file = output.Open(parsed);
        CheckOptions options = limits.Apply(parsed, new CheckOptions());
        LoadedModel loaded = specs.Load(model, parsed, session, options.Timeout, needsSpecs: false);
        Translation result = session.WithProgress(options, shown => Job.Run(loaded, shown, job => Translate(job, format), session.Cancellation));
        foreach (string omission in result.LeftOut)
        {
            session.Warn(omission);
        }

        if (file is null)
        {
            session.Output.WriteDocument(Encoding.UTF8.GetBytes(result.Text));
        }

        file?.Write(result.Text);
        return ExitCode.Success;
    }

    private static Translation Translate(Job job, string format)
    {
        job.Budget.Phase = "exporting";
        if (job.Model.Variables.Any(variable => variable.Bound == BoundKind.Guessed))
        {
            // Only a search shows that a net's guessed bounds suffice; where one does not, the job starts again with more room.
            using var search = new ReachabilitySearch(job.Compiled, job.Budget, job.Options.Threads, keepsRuns: true);
            search.Finish();
        }

        return format switch
        {
            "dot" => new Translation(GraphExport.Dot(job.Model, job.Budget), []),
            "aut" => new Translation(GraphExport.Aldebaran(job.Model, job.Budget), []),
            "promela" => PromelaExport.Of(job.Model),
            _ => SmvExport.Of(job.Model),
        };
    }
}
