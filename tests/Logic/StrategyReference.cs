using ExplicitCheck.Models;
using ExplicitCheck.Tests.Reference;

namespace ExplicitCheck.Tests.Logic;

/// <summary>Coalitions by their definition: it tries every strategy over local states, and with perfect information every joint pick.</summary>
internal sealed class StrategyReference
{
    private const int MostStrategies = 300;

    private readonly Model model;
    private readonly ReferenceChecker checker;
    private readonly List<(Step Step, int Target)>[] steps;

    public StrategyReference(Model model)
    {
        (this.model, checker) = (model, new ReferenceChecker(model));
        steps = [.. Space.States.Select((state, i) =>
            Interpreter.Successors(model, state).Select(next => next.Step).Zip(Space.Outgoing[i].Select(move => move.State)).ToList())];
    }

    public StateSpace Space => checker.Space;

    /// <exception cref="TooManyStatesException">There are too many strategies to try.</exception>
    public bool Holds(Formula formula) => checker.Holds(Solved(formula));

    /// <summary>Whether the table, read as users read it, wins from the first initial state; from all, if it claims to.</summary>
    public bool IsWonBy(Coalition formula, IReadOnlyList<StrategyRow> table)
    {
        string? Pick(int state, Agent agent) => table.SingleOrDefault(row =>
            row.Agent == agent.Name
                && row.Sees.SequenceEqual(
                    formula.IsUniform ? Checking.Traces.Sight(model, Space.States[state], [agent]) : Checking.Traces.State(model, Space.States[state])))?.Action;
        return Space.HoldsInitially(WonBy(formula.Agents, PathOf(Solved(formula.Path)), Pick));
    }

    private static string? PickOf(Step step, Agent agent) => step.Event.Choices.Count == 0
        ? step.Event.Clauses.Where(clause => clause.Agent == agent).Select(clause => clause.LocalLabel ?? step.Event.Label).FirstOrDefault()
        : step.Event.Choices.Where(choice => choice.Owner == agent).Select(choice => choice.Domain.Format(step.Choices[choice.Index])).FirstOrDefault();

    private static IEnumerable<ImmutableList<string?>> Combinations(IEnumerable<string[]> options) => options.Aggregate(
        (IEnumerable<ImmutableList<string?>>)[[]],
        (all, picks) => all.SelectMany(earlier => picks.DefaultIfEmpty().Select(earlier.Add)));

    private string[] Options(IEnumerable<int> states, Agent agent) =>
        [.. states.SelectMany(state => steps[state]).Select(step => PickOf(step.Step, agent)).OfType<string>().Distinct()];

    private IEnumerable<int> Allowed(int state, ValueList<Agent> agents, Func<Agent, string?> pick) =>
        steps[state].Where(step => agents.All(agent => PickOf(step.Step, agent) is not string asked || asked == pick(agent))).Select(step => step.Target);

    /// <summary>Replaces each coalition by a condition that lists its states.</summary>
    private Formula Solved(Formula formula)
    {
        Formula inner = formula.MapChildren(Solved);
        if (inner is not Coalition coalition)
        {
            return inner;
        }

        bool[] won = coalition.IsUniform ? WonUniformly(coalition) : WonSeeingAll(coalition);
        return new Atom(Expressions.Any(Space.States.Where((_, i) => won[i])
            .Select(state => Expressions.All(model.Variables.Select(variable => Expressions.Is(variable, state[variable.Index]))))));
    }

    private bool[] WonUniformly(Coalition formula)
    {
        string View(int state, Agent agent) => $"{agent}: {ReferenceChecker.LocalState(agent, Space.States[state])}";
        var situations = formula.Agents.SelectMany(agent =>
            Enumerable.Range(0, Space.Count).GroupBy(state => View(state, agent)).Select(alike => (alike.Key, Options: Options(alike, agent)))).ToList();
        if (situations.Aggregate(1.0, (product, situation) => product * Math.Max(1, situation.Options.Length)) > MostStrategies)
        {
            throw new TooManyStatesException();
        }

        PathFormula path = PathOf(formula.Path);
        Dictionary<Agent, int[]> places = formula.Agents.ToDictionary(
            agent => agent,
            agent => Enumerable.Range(0, Space.Count).Select(state => View(state, agent))
                .Select(view => situations.FindIndex(situation => situation.Key == view)).ToArray());
        List<bool[]> wins = [.. Combinations(situations.Select(situation => situation.Options))
            .Select(picks => WonBy(formula.Agents, path, (state, agent) => picks[places[agent][state]]))];
        return Space.Where(state => wins.Exists(won => formula.IsOutermost ? Space.HoldsInitially(won) : won[state]));
    }

    private bool[] WonBy(ValueList<Agent> agents, PathFormula path, Func<int, Agent, string?> pick)
    {
        // With every state initial, the restricted space numbers them as the whole one does.
        IEnumerable<(int, long[])> Successors(int state) => Allowed(state, agents, agent => pick(state, agent)).Select(target => (0, Space.States[target]));
        var restricted = new StateSpace(Space.States, state => Successors(Space.States.IndexOf(state)), int.MaxValue);
        return new FairRuns(restricted, [], []).StatesOf(path);
    }

    private bool[] WonSeeingAll(Coalition formula)
    {
        bool Forces(int state, bool[] goal) => Combinations(formula.Agents.Select(agent => Options([state], agent)))
            .Select(picks => Allowed(state, formula.Agents, agent => picks[formula.Agents.ToList().IndexOf(agent)]).ToList())
            .Any(targets => targets.Count > 0 ? targets.TrueForAll(target => goal[target]) : goal[state] && (!model.IsSynchronous || steps[state].Count == 0));
        bool[] left = checker.StatesOf(formula.Path.Children[0]), right = checker.StatesOf(formula.Path.Children[^1]);
        return formula.Path switch
        {
            Until => Space.Fixpoint(isLeast: true, won => Space.Where(state => right[state] || (left[state] && Forces(state, won)))),
            Release => Space.Fixpoint(isLeast: false, won => Space.Where(state => right[state] && (left[state] || Forces(state, won)))),
            _ => Space.Where(state => Forces(state, right)),
        };
    }

    private PathFormula PathOf(Formula formula) => formula switch
    {
        _ when formula.IsStateFormula() => new PathFormula.Now(checker.StatesOf(formula)),
        Negation negation => !PathOf(negation.Operand),
        Conjunction => formula.Children.Select(PathOf).Aggregate((left, right) => left & right),
        Disjunction => formula.Children.Select(PathOf).Aggregate((left, right) => left | right),
        Next next => new PathFormula.Next(PathOf(next.Operand)),
        Until until => new PathFormula.Until(PathOf(until.Left), PathOf(until.Right)),
        _ => PathFormula.Release(PathOf(formula.Children[0]), PathOf(formula.Children[1])),
    };
}
