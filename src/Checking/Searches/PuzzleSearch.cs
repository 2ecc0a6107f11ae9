using ExplicitCheck.Symbolic;

namespace ExplicitCheck.Checking;

/// <summary>Finds a shortest run to a goal, with either engine. The goal holds if there is one.</summary>
internal sealed class PuzzleSearch(Attempt attempt, PuzzleOptions symbolic) : Search(attempt)
{
    private GoalSearch? search;

    protected override RunResult Counts => new() { States = search?.States ?? 0 };

    public static Method With(PuzzleOptions symbolic) => new("breadth first, to the goal", attempt => new PuzzleSearch(attempt, symbolic));

    /// <exception cref="InputException">The goal is no condition on one state.</exception>
    public static Expression ConditionOf(Model model, Spec goal)
    {
        return Of(goal.Formula);

        Expression Of(Formula part) => part switch
        {
            Atom atom when !atom.Condition.HasPast() => atom.Condition,
            Negation negation => Expressions.Not(Of(negation.Operand)),
            Conjunction => Expressions.All(part.Children.Select(Of)),
            Disjunction => Expressions.Any(part.Children.Select(Of)),
            Equivalence both => Expressions.Binary(BinaryOperator.Equal, Of(both.Left), Of(both.Right)),
            Deadlock when !model.IsSynchronous => Expressions.All(model.Events.Select(@event => Expressions.Not(Expressions.All(@event.Guard)))),
            _ => throw new InputException(goal.Position.Error(part is Deadlock
                ? "the goal of a synchronous model cannot speak of deadlock; 'check' takes the formula EF deadlock"
                : "a goal is a condition on one state, without time, knowledge or strategies; 'check' takes any formula")),
        };
    }

    protected override IDisposable? Space => search;

    protected override void Run()
    {
        Assignment assignment = Approach.Assignments[0];
        Expression goal = ConditionOf(Job.Model, assignment.Spec);
        PlanOutcome? outcome = Approach.Engine == Engine.Bdd ? SymbolicPlanner.Solve(Job.Model, goal, symbolic, Budget) : null;
        Run? plan = outcome is null ? (search = new GoalSearch(Job.Compiled, goal, Budget, Job.Options.Threads)).Find(StopAtHorizon) : outcome.Plan;
        RunReplay.Require(plan is null || Interpreter.Holds(goal, plan.States[^1]), "a plan does not end in the goal");
        Answer(assignment, new RunResult
        {
            Verdict = plan is null ? Verdict.Fails : Verdict.Holds,
            Plan = plan is null ? null : Job.Publish(plan),
            States = outcome?.States ?? Counts.States,
            Nodes = outcome?.Nodes,
        });
    }
}
