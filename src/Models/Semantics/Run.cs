namespace ExplicitCheck.Models;

/// <summary>A finite run, or an infinite one that ends in a loop.</summary>
/// <param name="States">One more than there are steps.</param>
/// <param name="Steps">Step i leads from state i to state i + 1. Null is the repetition of a deadlock.</param>
/// <param name="LoopStart">For an infinite run, the earlier state that the last one equals; the steps from there repeat for ever.</param>
internal sealed record Run(IReadOnlyList<long[]> States, IReadOnlyList<Step?> Steps, int? LoopStart = null)
{
    /// <summary>Finds steps between states that a search says follow each other.</summary>
    public static Run Through(Model model, IReadOnlyList<long[]> states) =>
        new(states, [.. states.Zip(states.Skip(1), (source, target) => StepBetween(model.Events, source, target) ?? Stutter(model, source, target))]);

    /// <summary>The first step of one of the events that leads from one state to the other.</summary>
    public static Step? StepBetween(IEnumerable<Event> events, long[] source, long[] target) =>
        events.SelectMany(@event => Interpreter.EnabledSteps(@event, source))
            .FirstOrDefault(step => Interpreter.Fire(step, source).AsSpan().SequenceEqual(target));

    private static Step? Stutter(Model model, long[] source, long[] target) =>
        source.AsSpan().SequenceEqual(target) && Interpreter.IsDeadlock(model, source)
            ? null
            : throw new InternalErrorException("A search took a step that the model does not have.");
}
