using ExplicitCheck.Explicit;
using ExplicitCheck.Models;

namespace ExplicitCheck.Checking;

/// <summary>The specs of a model that are games between two sides, solved in every reachable state and kept for play.</summary>
internal sealed class SolvedGames : IDisposable
{
    private IDisposable? space;

    private SolvedGames(Job job) => (Model, Budget) = (job.Model, job.Budget);

    public Model Model { get; }

    /// <summary>Looking up a state may index its layer, which counts against these limits.</summary>
    public Budget Budget { get; }

    public IReadOnlyList<(Spec Spec, IGameSolution Solution)> Games { get; private set; } = [];

    /// <exception cref="InputException">No spec is such a game.</exception>
    public static List<(Spec Spec, Game Game)> Contests(Model model)
    {
        List<(Spec, Game)> games = [];
        foreach (Spec spec in model.Specs)
        {
            if (Game.Of(model, SpecProfile.Of(spec)) is { HasTwoSides: true } game)
            {
                games.Add((spec, game));
            }
        }

        const string Needed = "there is no game to play: that takes an interleaved model without fairness, and a spec such as mu(Z: won || (myTurn && EX Z) || (!myTurn && AX Z))";
        return games.Count > 0 ? games : throw new InputException(model.Position.Error(Needed) with { LineText = "" });
    }

    /// <exception cref="LimitException">The games are too large.</exception>
    public static SolvedGames Of(LoadedModel loaded, CheckOptions options, CancellationToken cancellation) => Job.Run(loaded, options, Solve, cancellation);

    public void Dispose() => space?.Dispose();

    private static SolvedGames Solve(Job job)
    {
        List<(Spec Spec, Game Game)> contests = Contests(job.Model);
        List<Game> games = contests.ConvertAll(contest => contest.Game);
        var solved = new SolvedGames(job);
        try
        {
            job.Budget.Phase = "solving the game";
            solved.Games = [.. contests.Select(contest => contest.Spec).Zip(solved.InLayers(job, games) ?? solved.OnGraph(job, games))];
            return solved;
        }
        catch
        {
            solved.Dispose();
            throw;
        }
    }

    private IGameSolution[]? InLayers(Job job, List<Game> games)
    {
        if (Grading.Of(job.Compiled) is not Grading grading)
        {
            return null;
        }

        var layers = new LayeredSpace(job.Compiled, grading, job.Budget, job.Options.Threads);
        space = layers;
        return layers.TryBuild() ? [.. LayeredGame.Solve(layers, games)] : null;
    }

    private IGameSolution[] OnGraph(Job job, List<Game> games)
    {
        space?.Dispose();
        space = null;
        var graph = new StateGraph(job.Compiled, hasEvents: false, job.Budget, job.Options.Threads);
        space = graph;
        new GraphSearch(graph).Run();
        Adjacency predecessors = GraphGame.Predecessors(graph);
        return [.. games.Select(game => new GraphGame(graph, game, predecessors))];
    }
}
