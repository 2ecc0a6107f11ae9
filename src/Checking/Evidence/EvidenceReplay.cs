using static ExplicitCheck.Checking.RunReplay;

namespace ExplicitCheck.Checking;

/// <summary>
/// The gate through which evidence reaches users. It checks on the interpreter all that runs and single states can show;
/// what holds of every run or of every look-alike state is the engine's word.
/// </summary>
internal static class EvidenceReplay
{
    /// <summary>Throws <see cref="InternalErrorException"/> unless the explanation, which is about an initial state, replays.</summary>
    public static Evidence Publish(Model model, Explanation explanation, Budget? budget = null) => Describe(model, Checked(model, explanation, budget));

    /// <summary>Formulas are replayed on the model with their monitors, and then the lifted runs on the model without.</summary>
    /// <param name="lift">From the first model to the second.</param>
    public static Evidence Publish(Model monitored, Model model, Func<Run, Run> lift, Explanation explanation, Budget budget) =>
        Describe(model, Checked(monitored, explanation, budget).WithoutStrategiesOnWholeStates().WithRuns(run =>
        {
            Run lifted = lift(run);
            RunReplay.Check(model, lifted, budget);
            return lifted;
        }));

    private static Explanation Checked(Model model, Explanation explanation, Budget? budget)
    {
        Require(Interpreter.IsInitial(model, explanation.State), "it does not start in an initial state");
        explanation = model.World is null ? explanation : TimePoints.Restate(model, explanation);
        foreach (Explanation node in explanation.Descendants())
        {
            Check(model, node, budget);
        }

        return explanation;
    }

    private static void Check(Model model, Explanation node, Budget? budget)
    {
        Formula? operand = node.Formula switch
        {
            Quantified formula => formula.IsUniversal != node.Holds ? CheckRun(model, node, formula, budget) : null,
            Knowledge formula => node.Holds ? null : CheckLookAlikes(model, node, formula, budget),
            Fixpoint or Coalition => null,
            _ => node.Formula,
        };
        Require(node.Run is null || (operand is not null && node.Formula is Quantified), $"a run cannot show {node.Formula}");
        Require(node.LookAlikes.Count == 0 || node is { Formula: Knowledge, Holds: false }, $"look-alike states cannot show {node.Formula}");

        IReadOnlyList<long[]> places = node.Places;
        var valuation =
            new RunValuation(model, places, node.Run?.LoopStart, formula => node.Claims.GetValueOrDefault(formula) ?? new bool?[places.Count], budget);
        Require(operand is null || valuation.At(operand, 0) == node.Holds, $"it does not show that {node.Formula} is {Summaries.Word(node.Holds)}");
        foreach (Explanation child in node.Children)
        {
            int place = child.AfterSteps ?? 0;
            Require(place < valuation.Length && Same(places[place], child.State), $"the state for {child.Formula} is not where it is said to be");
            Require(valuation.At(child.Formula, place) == child.Holds, $"{child.Formula} is not {Summaries.Word(child.Holds)} where it is said to be");
        }

        if (node is { Formula: Knowledge known, Holds: true } && known.Viewers().Any())
        {
            Require(RunValuation.InState(model, known.Operand, node.State) != false, $"{known.Operand} is known but false");
        }
    }

    private static Formula CheckRun(Model model, Explanation node, Quantified formula, Budget? budget)
    {
        Require(node.Run is not null && Same(node.Run.States[0], node.State), $"no run for {formula} starts in its state");
        RunReplay.Check(model, node.Run!, budget);
        if (node.Run!.LoopStart is null && !model.Fairness.IsAlwaysFeasible)
        {
            Require(
                node.Continuation is { LoopStart: not null } rest && Same(rest.States[0], node.Run.States[^1]), "no fair run goes on from the end of a run");
            RunReplay.Check(model, node.Continuation!, budget);
        }

        return formula.Path;
    }

    private static Formula CheckLookAlikes(Model model, Explanation node, Knowledge formula, Budget? budget)
    {
        Require(node.LookAlikes.Count <= 1 || formula.Kind == KnowledgeKind.Common, $"a chain of states cannot show {formula}");
        long[] previous = node.State;
        foreach (LookAlikeState link in node.LookAlikes)
        {
            Require(formula.Viewers().Any(agents => agents.All(link.Agents.Contains)), $"a look-alike state for {formula} is for other agents");
            Require(link.Run.LoopStart is null && Interpreter.IsInitial(model, link.Run.States[0]),
                "the run to a look-alike state does not start in an initial state");
            RunReplay.Check(model, link.Run, budget);
            Require(link.Agents.Seen().Confuses(previous, link.State), "a look-alike state looks different");
            previous = link.State;
        }

        return formula.Operand;
    }

    private static Evidence Describe(Model model, Explanation node) => new()
    {
        Formula = node.Formula.ToString(),
        Holds = node.Holds,
        Summary = node.TimePoint is null ? Summaries.Of(model, node) : TimePoints.Summary(model, node),
        State = Traces.State(model, node.State),
        Run = node.Run is null ? null : Traces.Of(model, node.Run),
        LookAlikes =
        [
            .. node.LookAlikes.Select((link, i) => new LookAlike(
                [.. link.Agents.Select(agent => agent.Name)],
                Traces.Sight(model, link.State, link.Agents),
                Traces.Changes(model, i == 0 ? node.State : node.LookAlikes[i - 1].State, link.State),
                Traces.Of(model, link.Run))),
        ],
        Strategy = node.Strategy?.Rules.Select(rule => new StrategyRow(
            rule.Agent.Name,
            node.Formula is Coalition { IsUniform: true } ? Traces.Sight(model, rule.State, [rule.Agent]) : Traces.State(model, rule.State),
            rule.Action,
            rule.IsOnlyChoice)).ToArray(),
        AfterSteps = node.AfterSteps,
        Children = [.. node.Children.Select(child => Describe(model, child))],
    };
}
