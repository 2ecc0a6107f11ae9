using ExplicitCheck.Checking;
using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Tests.Agreement;
using ExplicitCheck.Tests.Language;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Games;

/// <summary>Both game solvers, and symmetry, against the naive reference on random games over a ring of cells.</summary>
public class RandomGameTests
{
    [Fact]
    public void Both_solvers_find_the_states_of_the_fixpoint_and_agree_on_distances()
    {
        int layered = 0, declined = 0;
        foreach (int seed in Seeds.Take(40))
        {
            var random = new Random(seed);
            Model model = Iis.Read($"{Board(random)} spec s: {GameFormula(random, symmetric: false)};");
            var compiled = new CompiledModel(model);
            var reference = new ReferenceChecker(model);
            Game game = Game.Of(model, SpecProfile.Of(model.Specs[0]))!;
            using var graph = new StateGraph(compiled, hasEvents: false, new Budget());
            new GraphSearch(graph).Run();
            List<GameSolution> solutions = [new GraphGame(graph, game, GraphGame.Predecessors(graph))];
            using LayeredSpace? space = Grading.Of(compiled) is Grading grading ? new LayeredSpace(compiled, grading, new Budget(), threads: 1) : null;
            solutions.AddRange(space?.TryBuild() == true ? LayeredGame.Solve(space, [game]) : []);
            (layered, declined) = (layered + solutions.Count - 1, declined + (space is not null && solutions.Count == 1 ? 1 : 0));

            int?[][] distances = [.. solutions.Select(solution => reference.Space.States.Select(state => solution.Distance(compiled.Stored(state))).ToArray())];

            Assert.Equal(reference.StatesOf(model.Specs[0].Formula), distances[0].Select(distance => distance is not null == game.SpecIsAttackers));
            Assert.Equal(distances[0], distances[^1]);
            Assert.All(solutions, solution =>
                Assert.Equal(reference.Holds(model.Specs[0].Formula), GameVerdict.Of(model.Specs[0], solution, new Budget()).Decision.Holds));
        }

        Assert.True(!Seeds.AreMany || (layered > 5 && declined > 1), $"{layered} layered, {declined} declined");
    }

    [Fact]
    public void Symmetry_changes_no_verdict()
    {
        int reduced = 0, runs = 0;
        foreach (int seed in Seeds.Take(40))
        {
            var random = new Random(seed);
            string P() => Condition(random, symmetric: random.Next(8) > 0);
            string[] formulas =
            [
                GameFormula(random, symmetric: true), $"G ({P()} || {P()}) && G {P()}", $"EF {P()}", $"G F {P()}", $"G ({P()} -> {P()} U {P()})",
                $"AG ({P()} -> EX AF {P()})", $"EF EG {P()}", $"AG {P()} && AG !deadlock",
            ];
            LoadedModel model = LoadedModel.Parse(Board(random)).WithSpecs([], formulas);
            var reference = new ReferenceChecker(model.Model);
            RunResult[] results = [.. Checker.Check(model, new CheckOptions { Symmetry = true }).Select(result => result.Run)];
            (reduced, runs) =
                (reduced + results.Count(run => run.Reason!.Contains("for each orbit") && run.States < reference.Space.Count), runs + results.Length);

            Assert.Equal(model.Model.Specs.Select(spec => reference.VerdictOf(spec.Formula)), results.Select(run => run.Verdict));
        }

        Assert.True(!Seeds.AreMany || 2 * reduced > runs, $"{reduced} of {runs}");
    }

    [Fact]
    public void A_strategy_from_a_wrong_solution_does_not_replay()
    {
        Model model = Iis.Example("games/tic_tac_toe.iis", "N=2");
        using var graph = new StateGraph(new CompiledModel(model), hasEvents: false, new Budget());
        new GraphSearch(graph).Run();

        Assert.All(model.Specs.Take(2), spec => Assert.Throws<InternalErrorException>(
            () =>
                GameVerdict.Of(spec, new Inverted(graph, Game.Of(model, SpecProfile.Of(spec))!), new Budget())));
    }

    /// <summary>Moves fill cells. Some games can also empty or shift them, and one kind fills two at once, which breaks the layers.</summary>
    private static string Board(Random random)
    {
        string[] extras =
        [
            "", "", "action shift[i in 0..3] when c[i] != 0 && c[(i + 1) % 4] == 0 { c[(i + 1) % 4] = c[i]; c[i] = 0; turn = 3 - turn; }",
            "action both[i in 0..3] when c[i] == 0 && c[(i + 2) % 4] == 0 && turn == 1 { c[i] = 1; c[(i + 2) % 4] = 2; }",
            "action clear[i in 0..3] when c[i] == turn { c[i] = 0; turn = 3 - turn; }",
        ];
        return $$"""
            var c[0..3] : 0..{{(random.Next(3) == 0 ? 1 << 20 : 2)}} = 0;
            var turn : 1..2{{(random.Next(3) == 0 ? "" : " = 1")}};
            symmetry turned[i in 0..3]: c[i] -> c[(i + 1) % 4];
            agent P[p in 1..2] {
              action fill[i in 0..3] when turn == p && c[i] == 0 && (c[(i + 1) % 4] != {{random.Next(1, 4)}} || c[(i + 2) % 4] == p) { c[i] = p; turn = 3 - p; }
            }
            agent Other { {{extras[random.Next(extras.Length)]}} }
            """;
    }

    private static string GameFormula(Random random, bool symmetric)
    {
        string goal = Condition(random, symmetric), safe = random.Next(2) == 0 ? "!deadlock" : Condition(random, symmetric);
        string step = $"(turn == {random.Next(1, 3)} && EX Z) || AX Z";
        string body = random.Next(3) switch { 0 => $"{goal} || {step}", 1 => $"{safe} && ({step})", _ => $"{goal} || ({safe} && ({step}))" };
        return $"{(random.Next(4) == 0 ? "!" : "")}{(random.Next(2) == 0 ? "mu" : "nu")}(Z: {body})";
    }

    private static string Condition(Random random, bool symmetric) => (random.Next(2) == 0 ? "!" : "") + random.Next(symmetric ? 3 : 5) switch
    {
        0 => $"exists(i in 0..3: c[i] == {random.Next(1, 3)} && c[(i + {random.Next(1, 3)}) % 4] == {random.Next(3)})",
        1 => $"(count(i in 0..3: c[i] == {random.Next(3)}) > {random.Next(3)})",
        2 => $"(turn == {random.Next(1, 3)})",
        3 => $"(c[0] == 1 || c[2] == 1)",
        _ => $"(c[{random.Next(4)}] == {random.Next(3)})",
    };

    private sealed class Inverted(StateGraph graph, Game game) : GameSolution(game, graph.Compiled, graph.Store, graph.InitialCount)
    {
        private readonly GraphGame right = new(graph, game, GraphGame.Predecessors(graph));

        public override int? Distance(ReadOnlySpan<ulong> state) => right.Distance(state) is null ? 1 : null;
    }
}
