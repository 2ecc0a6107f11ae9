using System.Runtime.InteropServices;

namespace ExplicitCheck.Explicit;

/// <summary>Stands in one reachable state and knows the way there. It takes steps, and takes them back.</summary>
internal sealed class Walker
{
    private const int EffortOfStep = 12, EffortOfInterpreting = 150;

    private readonly Budget budget;
    private readonly Step[] plain;
    private readonly Expression[][]?[] guardsByChoice;
    private readonly List<Step> steps = [];

    /// <summary>The old values that the steps replaced, and where those of each step begin.</summary>
    private readonly List<Change> replaced = [];
    private readonly List<int> marks = [];
    private readonly Flag[] watched;

    public Walker(Model model, long[] start, Budget budget)
    {
        (Model, Start, this.budget, Effects) = (model, start, budget, new Effects(model));
        plain = [.. model.Events.Select(@event => new Step(@event, []))];
        guardsByChoice = new Expression[][]?[plain.Length];
        State = new TrackedState(model, start, budget);
        watched = Array.ConvertAll(model.WatchedForFaults(), expression => State.Of(expression));
    }

    public Model Model { get; }

    public TrackedState State { get; }

    public Effects Effects { get; }

    public long[] Start { get; private set; }

    public int Depth => steps.Count;

    public Trail Trail => new(Start, [.. steps]);

    /// <summary>All steps that it has taken.</summary>
    public long Taken { get; private set; }

    /// <summary>Sets the flags that the state cannot, in each new state.</summary>
    public Action? Arrived { get; set; }

    public void KeepOnly(IEnumerable<Flag> wanted) => State.KeepOnly(wanted.Concat(watched));

    public void Restart(long[] start)
    {
        Start = start;
        steps.Clear();
        Forget();
        for (int i = 0; i < start.Length; i++)
        {
            if (start[i] != State.Values[i])
            {
                replaced.Add(new Change(i, start[i]));
            }
        }

        Arrive(0, start.Length / 2);
        replaced.Clear();
    }

    /// <summary>Gives up taking back the steps so far.</summary>
    public void Forget()
    {
        replaced.Clear();
        marks.Clear();
    }

    /// <summary>Takes an enabled step, unless a place cannot hold its tokens.</summary>
    public bool Take(Step step)
    {
        int mark = replaced.Count;
        if (!Effects.Find(step, State.Values, replaced))
        {
            State.Spend(100 * EffortOfInterpreting);
            return false;
        }

        steps.Add(step);
        marks.Add(mark);
        Taken++;
        Arrive(mark, Effects.Of(step.Event) is null ? EffortOfInterpreting * (1 + (replaced.Count - mark) / 2) : 0);
        return true;
    }

    public void TakeBack()
    {
        int mark = marks[^1];
        marks.RemoveAt(marks.Count - 1);
        steps.RemoveAt(steps.Count - 1);
        Arrive(mark, 0);
        replaced.RemoveRange(mark, replaced.Count - mark);
    }

    public bool CanTake(Step step) => State.Guards[step.Event.Index].Holds && (step.Choices.Count == 0 || Interpreter.IsEnabled(step, State.Values));

    /// <summary>A step of one of <see cref="TrackedState.Enabled"/>; null if no choices meet its guard.</summary>
    /// <param name="random">Without it, the first choices that do.</param>
    public Step? StepOf(int index, Random? random)
    {
        Event @event = plain[index].Event;
        if (@event.Choices.Count == 0)
        {
            return plain[index];
        }

        Expression[][] guards = guardsByChoice[index] ??= ByChoice(@event);
        long[] choices = new long[@event.Choices.Count];
        return Choose(0) ? new Step(@event, [.. choices]) : null;

        bool Choose(int made)
        {
            if (made == choices.Length)
            {
                return true;
            }

            Domain domain = @event.Choices[made].Domain;
            for (long tried = 0, first = random?.NextInt64(domain.Size) ?? 0; tried < domain.Size; tried++)
            {
                choices[made] = domain.Low + ((first + tried) % domain.Size);
                State.Spend(EffortOfStep + (EffortOfInterpreting * guards[made].Length / 2));
                if (Array.TrueForAll(guards[made], conjunct => Interpreter.Holds(conjunct, State.Values, choices)) && Choose(made + 1))
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Some enabled step, with each event about as likely; null in a deadlock.</summary>
    public Step? AnyStep(Random? random)
    {
        ReadOnlySpan<int> enabled = State.Enabled;
        for (int tried = 0, first = random?.Next(enabled.Length) ?? 0; tried < enabled.Length; tried++)
        {
            if (StepOf(enabled[(first + tried) % enabled.Length], random) is Step step)
            {
                return step;
            }
        }

        return null;
    }

    public Run RunOf(Trail trail) => trail.ToRun(Effects, budget);

    private static Expression[][] ByChoice(Event @event)
    {
        ILookup<int, Expression> guard = Interpreter.GuardByChoice(@event);
        return [.. @event.Choices.Select((_, made) => guard[made + 1].ToArray())];
    }

    private void Arrive(int mark, long effort)
    {
        State.Exchange(CollectionsMarshal.AsSpan(replaced)[mark..]);
        if (State.Deadlock.Outputs.Count + State.Alive.Outputs.Count > 0)
        {
            State.Set(State.Deadlock, AnyStep(random: null) is null);
            State.Set(State.Alive, !State.Deadlock.Holds);
        }

        Arrived?.Invoke();
        State.Spend(EffortOfStep + effort);
    }
}
