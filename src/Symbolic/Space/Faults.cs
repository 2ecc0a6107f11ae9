namespace ExplicitCheck.Symbolic;

/// <summary>Finds model faults in reachable states. The interpreter repeats each, and so words the message.</summary>
internal static class Faults
{
    /// <summary>Throws the fault that the shortest run leads to, if any event or any watched expression has one.</summary>
    /// <exception cref="OutgrownException">No step faults, but one leaves the windows.</exception>
    public static void CheckEvents(ReachableSpace space)
    {
        SymbolicModel model = space.Symbolic;
        BddManager manager = model.Manager;
        Bdd watched = OfWatched(model) & space.States;
        (EncodedEvent Event, Bdd Where)[] faults = [.. model.Events
            .Select(@event => (@event, Where: (@event.GuardFault & space.States) | WhenEnabled(@event, @event.BodyFaults, space.States)))
            .Where(fault => !fault.Where.IsFalse)];
        if (faults.Length == 0 && watched.IsFalse)
        {
            CheckWindows(space);
            return;
        }

        Run run = space.RunInto(manager.Any(faults.Select(fault => fault.Where.Exists(manager.Cube(fault.Event.ChoiceBits)))) | watched);
        Bdd last = model.Encoding.SetOf(run.States[^1]);
        if (watched.Intersects(last))
        {
            throw Reproduce(run, state => Interpreter.Watch(model.Model, state));
        }

        (EncodedEvent culprit, Bdd where) = faults.First(fault => fault.Where.Intersects(last));
        Step step = model.Encoding.DecodeStep(culprit.Event, manager.Pick(where & last));
        throw Reproduce(run, state => _ = Interpreter.IsEnabled(step, state) ? Interpreter.Fire(step, state) : null);
    }

    /// <summary>Whether some step faults in some state, reachable or not.</summary>
    public static bool ArePossible(SymbolicModel model) => !OfWatched(model).IsFalse
        || model.Events.Any(@event => !@event.GuardFault.IsFalse || !WhenEnabled(@event, @event.BodyFaults, model.Manager.True).IsFalse);

    /// <summary>The states, reachable or not, in which a condition holds. Throws if it faults in a reachable one.</summary>
    public static Bdd Holds(ReachableSpace space, Expression condition)
    {
        Term term = space.Symbolic.Encode(condition);
        return term.Fault.Intersects(space.States)
            ? throw Reproduce(space.RunInto(term.Fault & space.States), state => Interpreter.Evaluate(condition, state))
            : space.Sample?.Compare(condition, term.Holds) ?? term.Holds;
    }

    /// <summary>The fault that the interpreter meets at the end of a run.</summary>
    public static Exception Reproduce(Run run, Action<long[]> attempt) => (Exception?)FaultException.In(() => attempt(run.States[^1]))?.ReachedBy(() => run)
        ?? new InternalErrorException("The decision diagrams show a model fault that the interpreter does not meet.");

    private static Bdd OfWatched(SymbolicModel model) => model.Manager.Any(model.Model.WatchedForFaults().Select(watched => model.Encode(watched).Fault));

    private static void CheckWindows(ReachableSpace space)
    {
        StateEncoding encoding = space.Symbolic.Encoding;
        List<long[]> outside = [];
        foreach (EncodedEvent @event in space.Symbolic.Events)
        {
            if (WhenEnabled(@event, @event.Escapes, space.States) is { IsFalse: false } escaping)
            {
                bool[] values = encoding.Manager.Pick(escaping);
                outside.Add(Interpreter.Fire(encoding.DecodeStep(@event.Event, values), encoding.Decode(values)));
            }
        }

        if (outside.Count > 0)
        {
            throw new OutgrownException(outside);
        }
    }

    /// <summary>The states, with the choices, in which an event is enabled and one of the conditions holds.</summary>
    private static Bdd WhenEnabled(EncodedEvent @event, List<Bdd> conditions, Bdd states)
    {
        Bdd faults = states.Manager.False;
        foreach (Bdd fault in conditions)
        {
            // Most often the conjuncts about the same variables rule it out, whatever the state.
            HashSet<int> read = [.. fault.Support()];
            Bdd possible = @event.Guard.Aggregate(fault, (rest, conjunct) => !rest.IsFalse && conjunct.Support().All(read.Contains) ? rest & conjunct : rest);
            faults |= @event.Guard.Concat(@event.Filter).Aggregate(possible & states, (rest, conjunct) => rest & conjunct);
        }

        return faults;
    }
}
