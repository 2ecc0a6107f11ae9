namespace ExplicitCheck.Explicit;

/// <summary>
/// Holds a model's compiled steps and conditions against the interpreter, on a thinning sample of the states that searches expand.
/// A "holds" has no evidence to replay, so this is its only guard against a wrong compiler. Safe on any thread.
/// </summary>
/// <remarks>
/// Checks are paid from a credit that is counted in the interpreter's operations and not in time, so one thread repeats exactly.
/// It starts at about a hundredth of what compiling costs, and each expanded state adds about a hundredth of its own cost.
/// </remarks>
internal sealed class SpotCheck(Model model, StateLayout layout)
{
    private const long FirstCredit = 20_000, CreditPerCompiledNode = 8;

    /// <summary>No check may keep a search from its limits for long.</summary>
    private const long MostCredit = 20_000_000;

    private const int CostOfStep = 30, KeptStates = 16, ConditionsPerState = 8;

    private readonly Lock gate = new();
    private readonly List<CompiledConditions> conditions = [];

    /// <summary>The latest of the sample, for conditions that are compiled after the search.</summary>
    private readonly List<ulong[]> kept = [];

    private long credit = FirstCredit;
    private long costOfGuards = -1;
    private long costOfFiring;
    private int nextCondition;

    /// <summary>The states whose steps have been compared.</summary>
    public int States { get; private set; }

    /// <summary>How many states a search that has expanded so many passes over before it offers another.</summary>
    /// <remarks>A search of a second takes so few that the runtime does not spend a core on optimising the interpreter.</remarks>
    public static int GapAfter(long states) => (int)Math.Min(Math.Min(states / 2, (1 << 19) + (states / 64)), int.MaxValue);

    /// <summary>Compares the steps that compiled code found, if the credit allows.</summary>
    /// <param name="events">Empty if they were not recorded.</param>
    /// <param name="passed">The states that were expanded since the last offer.</param>
    public void Offer(ReadOnlySpan<ulong> state, ReadOnlySpan<ulong> targets, ReadOnlySpan<int> events, long passed)
    {
        lock (gate)
        {
            Measure();
            long steps = targets.Length / layout.Words, cost = costOfGuards + ((steps + 1) * costOfFiring);
            credit = Math.Min(credit + (passed * (32 + (8 * steps) + targets.Length) / 1024), MostCredit);
            if (credit < cost)
            {
                return;
            }

            credit -= cost;
            CompareSteps(layout.Unpack(state), targets, events);
            kept.RemoveRange(0, kept.Count / KeptStates);
            kept.Add(state.ToArray());
            for (int i = 0; i < Math.Min(conditions.Count, ConditionsPerState); i++)
            {
                Compare(conditions[nextCondition = (nextCondition + 1) % conditions.Count], kept[^1]);
            }
        }
    }

    /// <summary>Compares the conditions in the states that were sampled last, and in those to come.</summary>
    public CompiledConditions Watch(CompiledConditions compiled)
    {
        lock (gate)
        {
            conditions.Add(compiled);
            long share = CreditPerCompiledNode * (CostOfStep + compiled.Size);
            credit += share;
            for (int i = kept.Count - 1; i >= 0 && share > 0; i--)
            {
                share -= Compare(compiled, kept[i]);
            }
        }

        return compiled;
    }

    /// <summary>Sums of these compare two lists of steps whatever their order.</summary>
    private static ulong Hash(int @event, ReadOnlySpan<ulong> target)
    {
        ulong hash = ((ulong)@event + 1) * 0xD6E8FEB86659FD93;
        foreach (ulong word in target)
        {
            hash = (hash ^ word) * 0x9E3779B97F4A7C15;
            hash = (hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93;
            hash ^= hash >> 32;
        }

        return hash;
    }

    private void Measure()
    {
        if (costOfGuards >= 0)
        {
            return;
        }

        long guards = 0, bodies = 0;
        foreach (Event @event in model.Events)
        {
            guards += 1 + CodeSize.Of(@event.Guard);
            foreach (Clause clause in @event.Clauses)
            {
                bodies += CodeSize.Of(clause.Body);
            }
        }

        (costOfGuards, costOfFiring) = (guards, CostOfStep + (model.Variables.Count / 2) + (bodies / Math.Max(1, model.Events.Count)));
        credit += CreditPerCompiledNode * (guards + bodies);
    }

    private void CompareSteps(long[] state, ReadOnlySpan<ulong> targets, ReadOnlySpan<int> events)
    {
        ulong difference = 0;
        for (int i = 0; i * layout.Words < targets.Length; i++)
        {
            difference += Hash(events.IsEmpty ? 0 : events[i], targets.Slice(i * layout.Words, layout.Words));
        }

        try
        {
            foreach (Event @event in model.Events)
            {
                foreach (Step step in Interpreter.EnabledSteps(@event, state, goesOn: PayForChoice))
                {
                    difference -= Hash(events.IsEmpty ? 0 : @event.Index, layout.Pack(Interpreter.Fire(step, state)));
                }
            }
        }
        catch (FaultException fault)
        {
            throw Disagreement.Of($"Compiled code and the interpreter differ on a fault ({fault.Message})", model, state);
        }

        // With the credit gone, some choices were not tried.
        if (credit >= 0)
        {
            States += difference == 0 ? 1 : throw Disagreement.Of("Compiled code and the interpreter take different steps", model, state);
        }
    }

    private bool PayForChoice() => (credit -= CostOfStep / 3) >= 0;

    /// <summary>Gives what it cost.</summary>
    private long Compare(CompiledConditions compiled, ulong[] state)
    {
        long[] values = layout.Unpack(state);
        long cost = compiled.Size + (values.Length / 2) + CostOfStep;
        credit -= cost;
        return compiled.Agrees(state, values) ? cost
            : throw Disagreement.Of("Compiled code and the interpreter differ on a condition", model, values);
    }
}
