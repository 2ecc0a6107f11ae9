namespace ExplicitCheck.Cli;

/// <summary>A run that grows and shrinks at its end.</summary>
internal sealed class Walk(Model model, long[] start)
{
    private readonly List<Step?> steps = [];
    private StateSequence states = new(start);

    public long[] State { get; private set; } = start;

    public int Length => steps.Count;

    public Run Run => After(0);

    /// <summary>The enabled steps. A fault in a guard or an observed expression comes with this run.</summary>
    public List<Step> Enabled() => Guarded(() =>
    {
        Interpreter.Watch(model, State);
        return model.Events.SelectMany(@event => Interpreter.EnabledSteps(@event, State)).ToList();
    });

    /// <param name="step">Null repeats a deadlock.</param>
    public void Take(Step? step)
    {
        states.Add(State = step is null ? State : Guarded(() => Interpreter.Fire(step, State)));
        steps.Add(step);
    }

    public void Back(int count)
    {
        count = Math.Min(count, Length);
        states = states.Slice(0, states.Count - count);
        State = states[^1];
        steps.RemoveRange(steps.Count - count, count);
    }

    /// <summary>The part of the run after so many steps.</summary>
    public Run After(int count) => new(states.Slice(count, states.Count - count), steps[count..]);

    private T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (FaultException fault)
        {
            fault.Run = Run;
            throw;
        }
    }
}
