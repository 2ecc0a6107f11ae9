using ExplicitCheck.Explicit;
using ExplicitCheck.Models;
using ExplicitCheck.Symbolic;

namespace ExplicitCheck.Checking;

/// <summary>Finds a shortest plan from an initial state to a goal, or shows that there is none.</summary>
internal static class PlanSolver
{
    /// <summary>The model with the goal as its only spec, in which place a format adapts its states to it.</summary>
    /// <param name="text">Null for the file's own goal.</param>
    /// <exception cref="InputException">There is no goal, or it is no condition on one state.</exception>
    public static LoadedModel WithGoal(LoadedModel loaded, string? text)
    {
        Spec goal = (text is null ? loaded.File.Goal : loaded.File.ReadGoal(text))
            ?? throw new InputException(loaded.Model.Position.Error("this model has no goal of its own; give one with --goal") with { LineText = "" });
        Model model = loaded.File.WithSpecs(loaded.Model, [goal]);
        DeepStack.Run(() => GoalOf(model));
        return new LoadedModel(loaded.File, model);
    }

    /// <param name="loaded">What <see cref="WithGoal"/> returned.</param>
    /// <exception cref="ModelFaultException">A state nearer to the start than the goal does something undefined.</exception>
    public static Solution Solve(LoadedModel loaded, CheckOptions options, PlanOptions symbolic, CancellationToken cancellation = default)
    {
        try
        {
            return Job.Run(loaded, options, job => Choose(job, symbolic) with { Elapsed = job.Budget.Elapsed }, cancellation);
        }
        catch (LimitException limit)
        {
            return new Solution(options.Engine == Engine.Bdd ? Engine.Bdd : Engine.Explicit) { Reason = limit.Message };
        }
    }

    private static Solution Choose(Job job, PlanOptions symbolic)
    {
        if (job.Options.Engine != Engine.Auto)
        {
            return SolveWithOne(job, symbolic);
        }

        var (first, second) = Race.Run(job, Engines.Favourite(job.Model), one => SolveWithOne(one, symbolic), solution => solution.IsSolvable is not null);
        return second?.IsSolvable is null ? first : second with { Reason = Engines.Change(first.Engine, first.Reason) };
    }

    private static Solution SolveWithOne(Job job, PlanOptions symbolic)
    {
        Expression goal = GoalOf(job.Model);
        var solution = new Solution(job.Options.Engine);
        GoalSearch? search = null;
        try
        {
            if (job.Options.Engine == Engine.Bdd)
            {
                PlanOutcome outcome = SymbolicPlanner.Solve(job.Model, goal, symbolic, job.Budget);
                return Replayed(job, goal, outcome.Plan, solution) with { States = outcome.States, Nodes = outcome.Nodes };
            }

            search = new GoalSearch(job.Compiled, goal, job.Budget, job.Options.Threads);
            return Replayed(job, goal, search.Find(), solution) with { States = search.States };
        }
        catch (LimitException limit)
        {
            return solution with { Reason = limit.Message, States = search?.States ?? 0 };
        }
        finally
        {
            search?.Dispose();
        }
    }

    private static Solution Replayed(Job job, Expression goal, Run? plan, Solution solution)
    {
        Model model = job.Model;
        if (plan is null)
        {
            return solution with { IsSolvable = false };
        }

        RunReplay.Require(Interpreter.IsInitial(model, plan.States[0]), "a plan does not start in an initial state");
        RunReplay.Check(model, plan, job.Budget);
        RunReplay.Require(Interpreter.Holds(goal, plan.States[^1]), "a plan does not end in the goal");
        return solution with { IsSolvable = true, Plan = Traces.Of(model, plan) };
    }

    private static Expression GoalOf(Model model)
    {
        Spec goal = model.Specs[0];
        return Of(goal.Formula);

        Expression Of(Formula part) => part switch
        {
            Atom atom => atom.Condition,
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
}
