using System.CommandLine;
using System.Text.Json;

namespace ExplicitCheck.Cli;

/// <summary>Finds a shortest plan, or shows that there is none.</summary>
internal sealed class SolveCommand : Subcommand
{
    /// <summary>In the order of <see cref="PuzzleSteering"/>.</summary>
    private static readonly string[] Steerings = ["forward", "by-size", "by-time"];

    private readonly ModelOptions model;
    private readonly Setting goal;
    private readonly SearchOptions search;
    private readonly Setting steering;
    private readonly Flag simplify;
    private readonly Flag monolithic;
    private readonly Flag sift;
    private readonly FileSetting report;
    private readonly Setting reduction;

    public SolveCommand()
        : base("solve", "Find a shortest plan for a puzzle, or prove that there is none")
    {
        model = new(this);
        goal = new(this, "--goal", "EXPR", "The condition to reach (default: the goals of an InPUMA file)");
        search = new(this);
        steering = new(this, "--search", "KIND", "With BDDs: forward, or from both ends, steered by-size (default) or by-time");
        simplify = new(this, "--simplify-frontier", "With BDDs: let a frontier take in old states where that makes it smaller");
        monolithic = new(this, "--no-partition", "With BDDs: join all rules in one transition relation");
        sift = new(this, "--sift", "With BDDs: reorder the variables whenever a frontier has doubled");
        report = FileSetting.Report(this);
        Flag.Json(this);

        // Accepted so that a script can give every command the same options.
        reduction = new(this, "--por", "REDUCTION", "Has no effect", isHidden: true);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("examples/puzzles/knights.puma", "Find a shortest solution of a puzzle"),
        new("examples/games/tic_tac_toe.iis --goal 'won(nought)'", "Find a shortest way to a state of any model"),
        new("examples/puzzles/frogs.puma --search by-time --sift", "Search from both ends with decision diagrams"),
    ];

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        (CheckOptions options, PuzzleOptions symbolic) = ReadOptions(parsed, session);
        string? text = goal.Last(parsed);
        OutputFile? page = report.Open(parsed);
        LoadedModel loaded;
        Solution solution;
        try
        {
            loaded = model.Load(parsed, session, options.Timeout, whole => PlanSolver.WithGoal(whole, text));
            solution = session.WithProgress(options, shown => PlanSolver.Solve(loaded, shown, symbolic, session.Cancellation));
        }
        catch (Exception error) when (page is not null)
        {
            // The page of an earlier run must not be taken for this one's.
            page.Write(HtmlReport.Of(model.Path(parsed), Failure.Of(error)));
            throw;
        }

        if (!session.WantsJson)
        {
            SolutionText.Write(session.Output, solution);
            session.Output.Flush();
        }

        page?.Write(HtmlReport.Of(model.Path(parsed), loaded.Model, json =>
        {
            json.WriteString("summary", SolutionText.Summary(solution));
            json.WriteTrace("run", solution.Plan);
        }));
        if (session.WantsJson)
        {
            JsonReport.Write(session.Output, loaded, json => WriteFields(json, solution));
        }

        return solution.IsSolvable is null ? ExitCode.Unknown : ExitCode.Success;
    }

    private static void WriteFields(Utf8JsonWriter json, Solution solution)
    {
        json.WritePropertyName("solvable");
        json.WriteRawValue(solution.IsSolvable switch { true => "true", false => "false", null => "null" });
        json.WritePropertyName("steps");
        json.WriteRawValue(solution.Plan is null ? "null" : $"{solution.Plan.Steps.Count}");
        json.WriteSteps("plan", solution.Plan?.Steps ?? []);
        json.WriteString("engine", Names.Of(solution.Engine));
        json.WriteCount("states", solution.States);
        if (solution.Nodes is long nodes)
        {
            json.WriteCount("nodes", nodes);
        }

        json.WriteSeconds(solution.Elapsed);
        json.WriteOptional("reason", solution.Reason);
        json.WriteTrace("run", solution.Plan);
    }

    /// <summary>An option of the BDD engine asks for that engine.</summary>
    private (CheckOptions Options, PuzzleOptions Symbolic) ReadOptions(ParseResult parsed, Session session)
    {
        CheckOptions options = search.Read(parsed);
        string? kind = steering.Last(parsed);
        var symbolic = new PuzzleOptions { SimplifiesFrontier = simplify.IsSet(parsed), IsPartitioned = !monolithic.IsSet(parsed), Sifts = sift.IsSet(parsed) };
        bool needsDiagrams = symbolic != new PuzzleOptions();
        symbolic = kind is null ? symbolic : symbolic with { Steering = (PuzzleSteering)OptionValues.Choice(steering.Name, kind, Steerings) };
        if (options.Engine == Engine.Explicit && (needsDiagrams || (kind is not null && symbolic.Steering != PuzzleSteering.Forward)))
        {
            throw new UsageException("the explicit engine searches forward only; the other ways to search need --engine bdd");
        }

        if (reduction.Last(parsed) is { } name && Names.ReadReduction(reduction.Name, name) is not (Reduction.None or Reduction.Auto))
        {
            session.Warn($"solve never reduces, so {reduction.Name} has no effect");
        }

        if (options.BddStrategy != BddStrategy.Sequential)
        {
            session.Warn("solve uses decision diagrams on one thread, so --bdd-strategy has no effect");
        }

        return (options.Engine == Engine.Auto && (needsDiagrams || kind is not null) ? options with { Engine = Engine.Bdd } : options, symbolic);
    }
}
