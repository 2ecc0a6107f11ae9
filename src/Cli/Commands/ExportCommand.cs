using System.CommandLine;
using System.Text;

namespace ExplicitCheck.Cli;

/// <summary>Writes the state graph, or the model, for another tool.</summary>
internal sealed class ExportCommand : Subcommand
{
    private static readonly string[] Targets = [.. Enum.GetNames<ExportTarget>().Select(name => name.ToLowerInvariant())];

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
        var format = (ExportTarget)OptionValues.Choice(target.Name, wanted, Targets);
        OutputFile? file = output.Open(parsed);
        CheckOptions options = limits.Apply(parsed, new CheckOptions());
        LoadedModel loaded = specs.Load(model, parsed, session, options.Timeout, needsSpecs: false);
        Translation result = session.WithProgress(options, shown => Exporter.Export(loaded, format, shown, session.Cancellation));
        foreach (string warning in result.Warnings)
        {
            session.Warn(warning);
        }

        if (file is null)
        {
            session.Output.WriteDocument(Encoding.UTF8.GetBytes(result.Text));
        }

        file?.Write(result.Text);
        return ExitCode.Success;
    }
}
