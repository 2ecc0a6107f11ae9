namespace ExplicitCheck.Checking;

/// <summary>Turns a solved game into a verdict, and the winner's verified strategy.</summary>
internal static class GameVerdict
{
    public static (Decision Decision, GameStrategy? Strategy) Of(Spec spec, GameSolution solution, Budget budget)
    {
        budget.Phase = $"verifying the strategy for {spec.Name}";
        (Game game, Model model) = (solution.Game, solution.Compiled.Model);
        List<(ulong[] State, int? Distance)> initial = [.. solution.InitialStates.Select(state => (state, solution.Distance(state)))];
        if (initial.Count == 0)
        {
            return (new Decision(Holds: true, Explanation: null, Warnings: []), null);
        }

        int refuted = initial.FindIndex(start => start.Distance is not null != game.SpecIsAttackers);
        bool holds = refuted < 0, isAttackers = holds == game.SpecIsAttackers;
        List<(ulong[] State, int? Distance)> starts = holds ? [.. initial.OrderByDescending(start => start.Distance)] : [initial[refuted]];
        var replay = new StrategyReplay(solution, isAttackers, budget);
        replay.Run(starts.ConvertAll(start => start.State));

        Run line = replay.Line;
        RunReplay.Require(Interpreter.IsInitial(model, line.States[0]), "a play does not start in an initial state");
        RunReplay.Check(model, line, budget);
        RunReplay.Require(isAttackers == (game.PositionOf(model, line.States[^1]) == Position.Won), "a play ends on the wrong side");
        RunReplay.Require(!isAttackers || line.Steps.Count == starts[0].Distance, "the longest defence has another length than the strategy");
        var strategy = new GameStrategy(Traces.Of(model, line))
        {
            Length = starts[0].Distance,
            Positions = replay.Positions,
            Moves = [.. replay.Moves.Select(move => new GameMove(Traces.State(model, move.State), move.Move.Label))],
        };
        var fixpoint = new Explanation(game.Fixpoint, isAttackers == game.Fixpoint.IsLeast, line.States[0]);
        Explanation whole = spec.Formula is Fixpoint
            ? fixpoint
            : new Explanation(spec.Formula, holds, line.States[0])
            { Claims = new Dictionary<Formula, bool?[]> { [game.Fixpoint] = [fixpoint.Holds] }, Children = [fixpoint] };
        return (new Decision(holds, holds ? null : whole, []), strategy);
    }
}
