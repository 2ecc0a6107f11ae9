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
    private readonly Setting reduction;
    private readonly Flag omitted;
    private readonly LimitOptions limits;

    public ExportCommand()
        : base("export", "Write the state graph, or the model with its specs, for another tool")
    {
        model = new(this);
        target = new(this, "--to", "TARGET", "dot or aut for the state graph; promela or smv for the model");
        output = new(this, "--output", "Write this file, not standard output", alias: "-o");
        specs = new(this);
        reduction = new(this, "--por", "REDUCTION", "Write the graph as reduced for one spec: none (default), auto, ample or stubborn");
        omitted = new(this, "--show-omitted", "In DOT, also draw what the reduction leaves out, faintly");
        limits = new(this);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("examples/tgc.iis --to dot -o tgc.dot", "Draw the state graph with Graphviz"),
        new("examples/tgc.iis --to dot --por ample --spec alone --show-omitted -o tgc.dot", "See what a reduction leaves out"),
        new("examples/philosophers.iis --to promela -o philosophers.pml", "Get a second opinion from SPIN"),
    ];

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        string wanted = target.Last(parsed) ?? throw new UsageException($"'{Name}' needs {target.Name} with one of {string.Join(", ", Targets)}");
        var format = (ExportTarget)OptionValues.Choice(target.Name, wanted, Targets);
        OutputFile? file = output.Open(parsed);
        CheckOptions options = limits.Apply(parsed, new CheckOptions { Reduction = ReadReduction(parsed, format) });
        LoadedModel loaded = specs.Load(model, parsed, session, options.Timeout, needsSpecs: false);
        if (options.Reduction != Reduction.None && loaded.SpecNames.Count != 1)
        {
            string advice = loaded.SpecNames.Count == 0 ? "give one with --formula" : $"pick one of {string.Join(", ", loaded.SpecNames)} with --spec";
            throw new UsageException($"{reduction.Name} reduces the graph for one spec; {advice}");
        }

        Translation result = session.WithProgress(options, shown => Exporter.Export(loaded, format, shown, omitted.IsSet(parsed), session.Cancellation));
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

    private Reduction ReadReduction(ParseResult parsed, ExportTarget format)
    {
        Reduction? asked = reduction.Last(parsed) is { } name ? Names.ReadReduction(reduction.Name, name) : null;
        return asked is not (null or Reduction.None) && !Exporter.IsGraph(format)
            ? throw new UsageException($"{reduction.Name} reduces a state graph, so it needs {target.Name} dot or aut")
            : omitted.IsSet(parsed) && (asked is null || format != ExportTarget.Dot)
            ? throw new UsageException($"--show-omitted needs {reduction.Name} and {target.Name} dot")
            : asked ?? Reduction.None;
    }
}
