namespace ExplicitCheck.Checking;

/// <summary>Checks on the interpreter that a run is one of the model's.</summary>
internal static class RunReplay
{
    /// <summary>Checks each step, and that a loop closes and is fair.</summary>
    public static void Check(Model model, Run run, Budget? budget = null)
    {
        Require(run.States.Count == run.Steps.Count + 1, "a run has the wrong number of states");
        List<Change> effect = [];
        foreach ((int i, long[] source) in run.States.Scan().Take(run.Steps.Count).Index())
        {
            budget?.Poll();
            Step? step = run.Steps[i];
            ReadOnlySpan<Change> changes = run.States.ChangesAfter(i);
            bool isEnabled = step is null ? Interpreter.IsDeadlock(model, source) : CanTake(step, source);
            if (!isEnabled || !(step is null ? changes.IsEmpty : Run.Leads(step, source, changes, effect)))
            {
                Require(false, $"step {i + 1} of a run {(isEnabled ? "leads elsewhere" : "is not enabled")}");
            }
        }

        if (run.LoopStart is int start)
        {
            Require(start >= 0 && start < run.Steps.Count && Same(run.States[start], run.States[^1]), "a loop does not close");
            string? unfairness = Unfairness(model, run, budget);
            Require(unfairness is null, unfairness!);
        }
    }

    /// <summary>What is unfair about the run's loop; null if nothing is, or if it has none.</summary>
    public static string? Unfairness(Model model, Run run, Budget? budget)
    {
        if (run.LoopStart is not int start)
        {
            return null;
        }

        HashSet<Event> fired = [.. run.Steps.Skip(start).OfType<Step>().Select(step => step.Event)];
        IEnumerable<long[]> loop = run.States.Scan(start).Select(state =>
        {
            budget?.Poll();
            return state;
        });
        return model.Fairness.Justice.Where(condition => loop.All(state => RunValuation.InState(model, condition, state) == false))
            .Select(condition => $"a loop never meets the fairness condition {condition}")
            .Concat(model.Fairness.Groups.Where(IsStarved).Select(group => $"a loop is unfair to {group.Name}"))
            .FirstOrDefault();

        bool IsStarved(FairGroup group)
        {
            bool IsIdle(long[] state) => !group.Events.Any(@event => Interpreter.IsEnabled(@event, state));
            return !group.Events.Any(fired.Contains) && !(group.IsStrong ? loop.All(IsIdle) : loop.Any(IsIdle));
        }
    }

    public static bool Same(long[] first, long[] second) => first.AsSpan().SequenceEqual(second);

    public static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InternalErrorException($"The evidence does not replay: {otherwise}.");
        }
    }

    private static bool CanTake(Step step, long[] state) =>
        step.Choices.Count == step.Event.Choices.Count
        && (step.Choices.Count == 0 || step.Event.Choices.All(choice => choice.Domain.Contains(step.Choices[choice.Index])))
        && Interpreter.IsEnabled(step, state);
}
