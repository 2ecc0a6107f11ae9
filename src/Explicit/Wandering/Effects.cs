namespace ExplicitCheck.Explicit;

/// <summary>What steps change. Plain linear assignments are done here, and all else by the interpreter.</summary>
internal sealed class Effects(Model model)
{
    private static readonly Bounds Domains = new();

    private readonly (bool IsKnown, (Variable Target, LinearForm Value)[]? Writes)[] known = new (bool, (Variable, LinearForm)[]?)[model.Events.Count];
    private readonly List<Change> interpreted = [];

    /// <summary>Evidence about the past is replayed on the model with monitors, within its guessed bounds.</summary>
    private readonly bool mayPassGuesses = model.Monitors.Count == 0;

    /// <summary>The assignments, all of which read the state before the step; null if the event does anything else.</summary>
    public (Variable Target, LinearForm Value)[]? Of(Event @event) =>
        (known[@event.Index].IsKnown ? known[@event.Index] : known[@event.Index] = (true, Analyse(@event))).Writes;

    /// <summary>Appends the changes of an enabled step. False, with nothing appended, if a place cannot hold its tokens.</summary>
    /// <exception cref="FaultException">The step is a model fault.</exception>
    public bool Find(Step step, long[] state, List<Change> changes)
    {
        int before = changes.Count;
        if (Of(step.Event) is { } writes && TryWrite(writes, state, changes))
        {
            return true;
        }

        changes.RemoveRange(before, changes.Count - before);
        try
        {
            Interpreter.FindChanges(step, state, interpreted);
            changes.AddRange(interpreted);
            return true;
        }
        catch (FaultException fault) when (fault.Overflowing is { Bound: BoundKind.Guessed })
        {
            return false;
        }
    }

    private static (Variable, LinearForm)[]? Analyse(Event @event)
    {
        Dictionary<Variable, LinearForm> writes = [];
        foreach (Clause clause in @event.Clauses)
        {
            foreach (Statement statement in clause.Body)
            {
                if (statement is not Assign { Target: Read target } assign || LinearForm.Of(assign.Value) is not { } value || Domains.MayFault(assign.Value)
                    || (!clause.IsSimultaneous && value.Terms.Any(term => writes.ContainsKey(term.Variable))) || !writes.TryAdd(target.Variable, value))
                {
                    return null;
                }
            }
        }

        return [.. writes.Select(write => (write.Key, write.Value))];
    }

    private bool TryWrite((Variable Target, LinearForm Value)[] writes, long[] state, List<Change> changes)
    {
        foreach ((Variable target, LinearForm form) in writes)
        {
            long value = form.In(state);
            if (!target.Domain.Contains(value) && !(mayPassGuesses && target.Bound == BoundKind.Guessed && value is >= 0 and <= Bounding.MaximumTokens))
            {
                return false;
            }

            if (value != state[target.Index])
            {
                changes.Add(new Change(target.Index, value));
            }
        }

        return true;
    }
}
