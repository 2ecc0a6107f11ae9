using System.Diagnostics;
using ExplicitCheck.Formats.Iis;

namespace ExplicitCheck.Checking;

/// <summary>One formula, checked on a model's own runs and on those that are strongly fair to every transition.</summary>
/// <param name="IsVacuous">Whether its input never happens in the model, so that it says nothing there.</param>
internal sealed record ResponseVerdicts(string Formula, RunResult Plain, RunResult Fair, bool IsVacuous);

/// <param name="Pairs">For each of <see cref="Extraction.Kept"/>.</param>
/// <param name="Merged">Null for a tautology, which is not worth checking.</param>
internal sealed record CircuitResults(IReadOnlyList<ResponseVerdicts> Pairs, ResponseVerdicts? Merged);

/// <summary>Extracts check-points, and checks them on the graph that they came from or on an implementation. One time limit covers it all.</summary>
internal sealed class CircuitChecker(CheckOptions options, CancellationToken cancellation)
{
    private readonly long started = Stopwatch.GetTimestamp();
    private StgFile? consistent;

    /// <summary>The pairs read different signals, so each would get a reduced graph of its own. One whole graph for all is quicker.</summary>
    private CheckOptions Options => options with
    {
        Reduction = Reduction.None,
        Timeout = options.Timeout is TimeSpan limit ? TimeSpan.FromSeconds(Math.Max(0, (limit - Stopwatch.GetElapsedTime(started)).TotalSeconds)) : null,
    };

    /// <exception cref="InputException">The model is no consistent signal transition graph.</exception>
    /// <exception cref="LimitException">A limit was reached, or the net is unbounded.</exception>
    public Extraction Extract(LoadedModel graph)
    {
        StgFile file = graph.File as StgFile
            ?? throw new InputException(graph.Model.Position.Error("check-points are extracted from a signal transition graph, a .g file"));
        RequireConsistent(consistent = file);
        return Extraction.Of(file, Options, cancellation);
    }

    /// <exception cref="InputException">The model lacks one of the signals.</exception>
    public CircuitResults Check(Extraction extraction, LoadedModel model)
    {
        if (model.File is StgFile file && file != consistent)
        {
            RequireConsistent(file);
        }

        Dictionary<Signal, string> levels = [];
        var writer = new ResponseWriter(LtlSyntax.Iis, signal => levels.GetValueOrDefault(signal) ?? (levels[signal] = LevelIn(model, signal)));
        string[] formulas = [.. extraction.Kept.Select(writer.Pair), .. extraction.Tautology is null ? [writer.Merged(extraction)] : Array.Empty<string>()];
        SignalEdge[] inputs = [.. extraction.Kept.SelectMany(pair => pair.Inputs).Distinct()];
        IReadOnlyList<SpecResult> plain =
            Checker.Check(model.WithSpecs([], [.. formulas, .. inputs.Select(input => "!" + writer.Later(input))]), Options, cancellation);
        IReadOnlyList<SpecResult> fair = Checker.Check(StronglyFair(model.WithSpecs([], formulas)), Options, cancellation);
        HashSet<SignalEdge> absent = [.. inputs.Where((_, i) => plain[formulas.Length + i].Run.Verdict == Verdict.Holds)];
        return new CircuitResults(
            [.. extraction.Kept.Select((pair, i) => Verdicts(i, pair.Inputs))],
            extraction.Tautology is null ? Verdicts(extraction.Kept.Count, inputs) : null);

        ResponseVerdicts Verdicts(int i, IEnumerable<SignalEdge> premises) => new(formulas[i], plain[i].Run, fair[i].Run, premises.Any(absent.Contains));
    }

    private static LoadedModel StronglyFair(LoadedModel loaded)
    {
        Model model = loaded.Model;
        IEnumerable<FairGroup> transitions = model.Events.Select(@event => new FairGroup(@event.Label, [@event], IsStrong: true));
        return new LoadedModel(loaded.File, model with { Fairness = model.Fairness with { Groups = [.. model.Fairness.Groups, .. transitions] } });
    }

    /// <summary>The signal is what the model calls by its name, or else the one agent's variable of that name. A number is high unless it is 0.</summary>
    private static string LevelIn(LoadedModel model, Signal signal)
    {
        IEnumerable<string> variables = model.Model.Variables.Select(variable => variable.Name);
        string[] members = [.. variables.Where(name => name.EndsWith('.' + signal.Name, StringComparison.Ordinal))];
        string[] names = model.File is StgFile file
            ? [.. file.Graph.Signals.Where(known => known.Name == signal.Name).Select(known => Spellings.Quote(known.Name))]
            : [Spellings.Quote(signal.Name), signal.Name, .. members.Length == 1 ? members : []];
        return names.SelectMany(name => (string[])[name, $"({name} != 0)"]).FirstOrDefault(condition => IsCondition(model, condition))
            ?? throw new InputException(model.Model.Position.Error(members.Length > 1
                ? $"the signal '{signal.Name}' could be any of {string.Join(", ", members)}; define the name at the top level"
                : $"the model has no Boolean or number for the signal '{signal.Name}'{NearNames.Hint(signal.Name, variables)}"));
    }

    private static bool IsCondition(LoadedModel model, string text)
    {
        try
        {
            return model.File.ReadFormula("signal", text).Formula.Conditions().SelectMany(Expressions.Reads).Any();
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Otherwise a change of level is not the same as the firing of an edge.</summary>
    private void RequireConsistent(StgFile file)
    {
        LoadedModel consistency = new LoadedModel(file).WithSpecs([CircuitSpecs.ConsistencyName]);
        if (Checker.Check(consistency, Options, cancellation)[0].Run.RequireVerdict().Verdict != Verdict.Holds)
        {
            throw new InputException(file.Model.Position.Error(
                "check-points need a consistent graph, but a signal's rises and falls do not alternate; 'excheck check' shows where"));
        }
    }
}
