using System.Numerics;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Language;

namespace ExplicitCheck.Tests.Games;

/// <summary>How many positions are of each kind, against counts that were made elsewhere by plain enumeration.</summary>
public class PositionCountTests
{
    [SkippableTheory]
    [InlineData("tic_tac_toe", "N=2", 29, 12, 0, 0, 29)]
    [InlineData("tic_tac_toe", "N=3", 5478, 626, 316, 16, 2936)]
    [InlineData("tic_tac_toe", "N=4", 9_722_011, 401_096, 252_940, 5356, 2_304_458)]
    [InlineData("connect_four", "COLS=4 ROWS=4", 161_029, 13_006, 8398, 5336, 36_499)]
    [InlineData("connect_four", "COLS=4 ROWS=5", 1_706_255, 186_130, 134_604, 37_080, 553_837)]
    [InlineData("connect_four", "COLS=5 ROWS=4", 3_945_711, 469_262, 338_736, 37_334, 1_372_788)]
    [InlineData("connect_four", "COLS=5 ROWS=5", 69_763_700, 10_442_635, 8_259_338, 339_437, 31_229_115)]
    public void Line_games(string game, string constants, int states, int firstWon, int secondWon, int drawn, int firstForces)
    {
        (ModelFile file, StateGraph built) = Build(game, constants, states);
        using StateGraph graph = built;
        (string first, string second) = game == "tic_tac_toe" ? ("won(cross)", "won(nought)") : ("won(red)", "won(yellow)");
        string[] conditions = [first, second, $"full && !{first} && !{second}"];

        ulong[][] sets = graph.Evaluate([.. conditions.Select(text => Propositions.AsCondition(file.ReadFormula("condition", text).Formula)!)]);

        Assert.Equal([firstWon, secondWon, drawn], sets.Select(set => set.Sum(BitOperations.PopCount)));
        Assert.Equal(firstForces, Won(graph, file.Model.Specs[0]));
    }

    [SkippableTheory]
    [InlineData("N=3", 10, 10, 0, 10)]
    [InlineData("N=4", 2409, 4373, 502, 349)]
    [InlineData("N=5 RANKS=1", 852_520, 2_105_748, 401_400, 423_322)]
    [InlineData("N=5 RANKS=2", 9_254_363, 22_203_922, 3_911_987, 5_079_387)]
    public void Checkers(string constants, int states, int transitions, int blackWins, int whiteWins)
    {
        (ModelFile file, StateGraph built) = Build("checkers", constants, states);
        using StateGraph graph = built;

        Assert.Equal(transitions, graph.Transitions);
        Assert.Equal([blackWins, whiteWins], file.Model.Specs.Select(spec => Won(graph, spec)));
    }

    private static (ModelFile File, StateGraph Graph) Build(string game, string constants, int states)
    {
        Skip.If(states > 200_000 && Environment.GetEnvironmentVariable("EXCHECK_SLOW") is null, "set EXCHECK_SLOW=1 for the large boards");
        ModelFile file = Iis.File(File.ReadAllText(Paths.Example($"games/{game}.iis")), constants.Split(' '));
        var graph = new StateGraph(new CompiledModel(file.Model), hasEvents: false, new Budget(), threads: 2);
        new GraphSearch(graph).Run();
        Assert.Equal(states, graph.Count);
        return (file, graph);
    }

    private static int Won(StateGraph graph, Spec spec)
    {
        var solution = new GraphGame(graph, Game.Of(graph.Model, SpecProfile.Of(spec))!, GraphGame.Predecessors(graph));
        var cursor = new TreeCursor(graph.Store.Tree);
        return Enumerable.Range(0, graph.Count).Count(state => solution.Distance(cursor.MoveTo(graph.Store.KeyAt(state))) is not null);
    }
}
