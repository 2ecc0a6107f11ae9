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
            IEnumerable<long[]> loop = run.States.Scan(start).Select(state =>
            {
                budget?.Poll();
                return state;
            });
            CheckFairness(model, loop, [.. run.Steps.Skip(start).OfType<Step>().Select(step => step.Event)]);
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

    private static void CheckFairness(Model model, IEnumerable<long[]> loop, HashSet<Event> fired)
    {
        foreach (Formula condition in model.Fairness.Justice)
        {
            Require(loop.Any(state => RunValuation.InState(model, condition, state) != false), $"a loop never meets the fairness condition {condition}");
        }

        foreach (FairGroup group in model.Fairness.Groups.Where(group => !group.Events.Any(fired.Contains)))
        {
            bool IsIdle(long[] state) => !group.Events.Any(@event => Interpreter.IsEnabled(@event, state));
            Require(group.IsStrong ? loop.All(IsIdle) : loop.Any(IsIdle), $"a loop is unfair to {group.Name}");
        }
    }
}
