using System.CommandLine;

namespace ExplicitCheck.Cli;

/// <summary>Counts the whole state space.</summary>
internal sealed class ExploreCommand : Subcommand
{
    private readonly ModelOptions model;
    private readonly SearchOptions search;
    private readonly LongRunOptions longRun;
    private readonly Flag symmetry;
    private readonly Setting reduction;

    public ExploreCommand()
        : base("explore", "Build the whole, unreduced state space and count it")
    {
        model = new(this);
        search = new(this);
        longRun = new(this);
        symmetry = Flag.Symmetry(this);
        Flag.Json(this);

        // Accepted so that a script can give every command the same options.
        reduction = new(this, "--por", "REDUCTION", "Has no effect", isHidden: true);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("examples/philosophers.iis -D N=10", "Count states, transitions and deadlocks"),
        new("examples/tgc.iis -D N=100 --engine bdd", "Count more states than would fit in memory"),
    ];

    public override ExitCode Run(ParseResult parsed, Session session)
    {
        CheckOptions options = longRun.Apply(parsed, search.Read(parsed) with { Symmetry = symmetry.IsSet(parsed) });
        if (reduction.Last(parsed) is { } name && Names.ReadReduction(reduction.Name, name) is not (Reduction.None or Reduction.Auto))
        {
            session.Warn($"explore never reduces, so {reduction.Name} has no effect; compare shows the reduced sizes");
        }

        LoadedModel loaded = model.Load(parsed, session, options.Timeout);
        Exploration exploration = longRun.Run(parsed, session, options, shown => Checker.Explore(loaded, shown, session.Cancellation));
        if (session.WantsJson)
        {
            JsonReport.Write(session.Output, loaded, json => json.WriteExploration(exploration));
        }
        else
        {
            ExplorationText.Write(session.Output, exploration);
        }

        return exploration.IsComplete ? ExitCode.Success : ExitCode.Unknown;
    }
}
