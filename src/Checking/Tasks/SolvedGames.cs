namespace ExplicitCheck.Checking;

/// <summary>The specs of a model that are games between two sides, solved in every reachable state and kept for play.</summary>
internal sealed class SolvedGames(Job job, RunResult[] results) : IDisposable
{
    public Model Model => job.Model;

    /// <summary>Looking up a state may index its layer, which counts against these limits.</summary>
    public Budget Budget => job.Budget;

    public IReadOnlyList<(Spec Spec, GameSolution Solution)> Games =>
        field ??= [.. Contests(Model).Zip(results, (spec, result) => (spec, result.Kept!.Value.Solution))];

    /// <exception cref="InputException">No spec is such a game.</exception>
    public static List<Spec> Contests(Model model)
    {
        const string Needed = "there is no game to play: that takes an interleaved model without fairness, "
            + "and a spec such as mu(Z: won || (myTurn && EX Z) || (!myTurn && AX Z))";
        List<Spec> games = [.. model.Specs.Where(spec => Planner.IsContest(model, spec))];
        return games.Count > 0 ? games : throw new InputException(model.Position.Error(Needed) with { LineText = "" });
    }

    /// <exception cref="LimitException">The games are too large.</exception>
    public static SolvedGames Of(LoadedModel loaded, CheckOptions options, CancellationToken cancellation) =>
        Job.Open(loaded, options with { Engine = Engine.Explicit }, Solve, cancellation);

    public void Dispose() => results.Select(result => result.Kept?.Space).Distinct().ToList().ForEach(space => space?.Dispose());

    private static SolvedGames Solve(Job job)
    {
        Contests(job.Model);
        RunResult[] results = Scheduler.Run(job, Planner.Play)!;
        var solved = new SolvedGames(job, results);
        if (Array.Find(results, result => result.Stop is not null) is RunResult stopped)
        {
            solved.Dispose();
            stopped.RequireVerdict();
        }

        return solved;
    }
}
