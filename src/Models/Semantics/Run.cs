using System.Runtime.InteropServices;

namespace ExplicitCheck.Models;

/// <summary>A finite run, or an infinite one that ends in a loop.</summary>
/// <param name="States">One more than there are steps.</param>
/// <param name="Steps">Step i leads from state i to state i + 1. Null is the repetition of a deadlock.</param>
/// <param name="LoopStart">For an infinite run, the earlier state that the last one equals; the steps from there repeat for ever.</param>
internal sealed record Run(StateSequence States, IReadOnlyList<Step?> Steps, int? LoopStart = null)
{
    public Run(IReadOnlyList<long[]> States, IReadOnlyList<Step?> Steps, int? LoopStart = null)
        : this(States as StateSequence ?? StateSequence.Of(States), Steps, LoopStart)
    {
    }

    /// <summary>Finds steps between states that a search says follow each other.</summary>
    /// <param name="eventAt">The event of a step, where the search knows it.</param>
    public static Run Through(Model model, IReadOnlyList<long[]> states, Budget? budget = null, Func<int, Event?>? eventAt = null)
    {
        StateSequence sequence = states as StateSequence ?? StateSequence.Of(states);
        var steps = new Step?[sequence.Count - 1];

        // A long run has few different steps, and each is kept once.
        var plain = new Step?[model.Events.Count];
        List<Change> effect = [];
        foreach ((int place, long[] source) in sequence.Scan().Take(steps.Length).Index())
        {
            budget?.Poll();
            steps[place] = eventAt?.Invoke(place) is Event known ? StepOf(known, source, place) : FirstStep(source, place);
            if (steps[place] is null && !(sequence.ChangesAfter(place).IsEmpty && Interpreter.IsDeadlock(model, source)))
            {
                throw new InternalErrorException("A search took a step that the model does not have.");
            }
        }

        return new Run(sequence, steps);

        Step? FirstStep(long[] source, int place)
        {
            foreach (Event @event in model.Events)
            {
                if (StepOf(@event, source, place) is Step step)
                {
                    return step;
                }
            }

            return null;
        }

        Step? StepOf(Event @event, long[] source, int place)
        {
            if (@event.Choices.Count > 0)
            {
                return ChosenStep(@event, source, place);
            }

            Step step = plain[@event.Index] ??= new Step(@event, []);
            return Interpreter.IsEnabled(step, source) && Leads(step, source, sequence.ChangesAfter(place), effect) ? step : null;
        }

        Step? ChosenStep(Event @event, long[] source, int place) => Interpreter.EnabledSteps(@event, source).FirstOrDefault(step =>
        {
            budget?.Poll();
            return Leads(step, source, sequence.ChangesAfter(place), effect);
        });
    }

    /// <summary>The first step of one of the events that leads from one state to the other.</summary>
    public static Step? StepBetween(IEnumerable<Event> events, long[] source, long[] target) =>
        events.SelectMany(@event => Interpreter.EnabledSteps(@event, source))
            .FirstOrDefault(step => Interpreter.Fire(step, source).AsSpan().SequenceEqual(target));

    /// <summary>Whether an enabled step changes just this.</summary>
    /// <param name="effect">A list to work in.</param>
    public static bool Leads(Step step, long[] source, ReadOnlySpan<Change> changes, List<Change> effect)
    {
        Interpreter.FindChanges(step, source, effect);
        return CollectionsMarshal.AsSpan(effect).SequenceEqual(changes);
    }

    /// <summary>The finite run of the first so many steps.</summary>
    public Run Prefix(int steps) => LoopStart is null && steps == Steps.Count ? this : new(States.Slice(0, steps + 1), [.. Steps.Take(steps)]);
}
