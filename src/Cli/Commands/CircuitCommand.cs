using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>Extracts check-points from a signal transition graph, and checks or exports them.</summary>
internal sealed class CircuitCommand : Subcommand
{
    private readonly ModelOptions model;
    private readonly Setting against;
    private readonly Setting emit;
    private readonly SearchOptions search;
    private readonly Flag verbose;

    public CircuitCommand()
        : base("circuit", "Extract from a signal transition graph which outputs follow which inputs, and check that")
    {
        Aliases.Add("checkpoints");
        model = new(this);
        against = new(this, "--against", "MODEL", "Check the pairs on this implementation, which has the same signal names; -D goes to it");
        emit = new(this, "--emit", "SYNTAX", "Only write the formulas, for iis, spin or nusmv");
        search = new(this);
        verbose = new(this, "--verbose", "Show a counterexample for every pair that fails");
        Flag.Json(this);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("examples/circuits/c_element.g", "See which outputs follow which inputs"),
        new("examples/circuits/c_element.g --against examples/circuits/c_element.iis", "Check an implementation"),
        new("examples/circuits/c_element.g --emit spin", "Write the formulas for SPIN"),
    ];

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        CheckOptions options = search.Read(parsed);
        var syntax = (LtlSyntax?)(emit.Last(parsed) is { } name ? OptionValues.Choice(emit.Name, name, ["iis", "spin", "nusmv"]) : (int?)null);
        string? path = against.Last(parsed);
        if (syntax is not null && (path is not null || session.WantsJson))
        {
            throw new UsageException($"{emit.Name} only writes the formulas, so it does not go with {(path is null ? JsonReport.OptionName : against.Name)}");
        }

        var (graph, implementation) = model.LoadPair(parsed, session, path, options.Timeout);
        var (extraction, results) = session.WithProgress(options, shown =>
        {
            var checker = new CircuitChecker(shown, session.Cancellation);
            Extraction found = checker.Extract(graph);
            return (found, syntax is null ? checker.Check(found, implementation ?? graph) : null);
        });
        if (results is null)
        {
            ResponseExport.Lines(extraction, syntax!.Value).ToList().ForEach(session.Output.WriteLine);
            return ExitCode.Success;
        }

        if (session.WantsJson)
        {
            JsonReport.Write(session.Output, implementation ?? graph, json => json.WriteCircuit(extraction, results));
        }
        else
        {
            CircuitText.Write(session.Output, extraction, results, path ?? model.Path(parsed), verbose.IsSet(parsed));
        }

        // A pair that needs fairness is the rule, not a failure: nothing else makes a circuit or its environment move.
        return CheckCommand.ExitCodeOf(
            [.. results.Pairs.Append(results.Merged).OfType<ResponseVerdicts>().Select(pair => new SpecResult("", pair.Formula, pair.Fair))]);
    }
}
