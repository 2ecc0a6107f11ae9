using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>Which specs a command works on.</summary>
internal sealed class SpecOptions(Command command)
{
    private readonly Setting names = new(command, "--spec", "NAME", "Take only this spec of the file; may be repeated");
    private readonly Setting formulas = new(command, "--formula", "TEXT", "Take this formula in place of the file's specs; may be repeated");
    private readonly Setting properties = new(command, "--properties", "FILE", "Take the specs of a PNML net from the Model Checking Contest's XML");
    private readonly Setting strategies = new(command, "--strategies", "KIND", "What coalitions see: IR (all; default) or ir (local states; default for STV)");

    /// <summary>Reads the model with the chosen specs.</summary>
    public LoadedModel Load(ModelOptions model, ParseResult parsed, Session session, TimeSpan? timeout, bool needsSpecs = true, string? definition = null)
    {
        string[] chosen = names.All(parsed);
        string[] given = formulas.All(parsed);
        string? file = properties.All(parsed) is [_, _, ..] ? throw new UsageException($"{properties.Name} takes one file") : properties.Last(parsed);
        var options = new LoadOptions { Properties = file, Strategies = ReadStrategies(parsed) };
        LoadedModel loaded =
            model.Load(parsed, session, timeout, whole => chosen.Length + given.Length == 0 ? whole : whole.WithSpecs(chosen, given), options, definition);
        if (needsSpecs && loaded.SpecNames.Count == 0)
        {
            session.Warn($"{model.Path(parsed)} has no spec, so nothing is checked; give one with {formulas.Name}");
        }

        return loaded;
    }

    /// <summary>In the field's names for these, a capital I is perfect information, so case matters.</summary>
    private Strategies ReadStrategies(ParseResult parsed) => strategies.Last(parsed) switch
    {
        null or "auto" => Strategies.Auto,
        "IR" or "Ir" or "perfect" => Strategies.PerfectInformation,
        "ir" or "imperfect" => Strategies.ImperfectInformation,
        var other => throw new UsageException($"{strategies.Name} takes IR (or perfect) or ir (or imperfect), not '{other}'"),
    };
}
