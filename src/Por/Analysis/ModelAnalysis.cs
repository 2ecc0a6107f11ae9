namespace ExplicitCheck.Por;

/// <summary>
/// What can be told about a model's events without a search. Events go by their index. After them come the traps: one for each
/// conjunct or watched expression that may fault, enabled exactly where it does. A trap changes nothing, and a reduction that ignores no
/// event meets it.
/// <see cref="Dependents"/> and <see cref="Enablers"/> are worked out when first asked for, on any thread.
/// </summary>
internal sealed class ModelAnalysis
{
    private readonly Lock gate = new();
    private readonly Dictionary<Expression, Condition> known = [];
    private readonly Dictionary<Expression, EventSet> leavers = [];
    private readonly List<int>?[] readers;
    private readonly List<int>?[] writers;
    private readonly EventSet?[] dependents;
    private readonly Dependence dependence;

    /// <exception cref="UnanalysableException">No reduction is safe for this model.</exception>
    public ModelAnalysis(Model model, Budget budget, Rules waived = Rules.None)
    {
        if (model.IsSynchronous)
        {
            throw new UnanalysableException("all agents move at once, so there are no interleavings to reduce");
        }

        (Model, Budget, Waived) = (model, budget, waived);
        (readers, writers) = (new List<int>?[model.Variables.Count], new List<int>?[model.Variables.Count]);
        Effects = new Effect[EventCount];
        List<Guard> guards = [], traps = [];
        foreach (Event @event in model.Events)
        {
            budget.Poll();
            guards.Add(GuardOf(@event, traps));
            Effects[@event.Index] = new Effect(@event, guards[^1]);
        }

        traps.AddRange(model.WatchedForFaults().Select(watched => new Guard([ConditionOf(FaultConditions.Of(watched))])));
        Guards = [.. guards, .. waived.HasFlag(Rules.GuardFaults) ? [] : traps];
        for (int @event = 0; @event < Guards.Length; @event++)
        {
            Index(@event);
        }

        dependents = new EventSet?[EventCount];
        dependence = new Dependence(this);
    }

    public Model Model { get; }

    public Budget Budget { get; }

    public Rules Waived { get; }

    public int EventCount => Model.Events.Count;

    /// <summary>The length of a bit set over events and traps.</summary>
    public int Words => (Guards.Length + 63) / 64;

    /// <summary>For each event, then for each trap.</summary>
    public Guard[] Guards { get; }

    public Effect[] Effects { get; }

    /// <summary>The events whose statements may fault, and the traps.</summary>
    public IEnumerable<int> Faulting =>
        Enumerable.Range(0, Guards.Length).Where(@event => @event >= EventCount || (!Guards[@event].IsNever && Effects[@event].MayFault));

    /// <summary>The events and traps that read a variable, in a guard or elsewhere.</summary>
    public IReadOnlyList<int> Readers(Variable variable) => readers[variable.Index] ?? [];

    public IReadOnlyList<int> Writers(Variable variable) => writers[variable.Index] ?? [];

    public IEnumerable<int> Writers(IEnumerable<Variable> variables) => variables.SelectMany(Writers).Distinct();

    /// <param name="expression">It must never fault: see <see cref="FaultConditions.Total"/>.</param>
    public Condition ConditionOf(Expression expression)
    {
        if (!known.TryGetValue(expression, out Condition? condition))
        {
            known[expression] = condition = new Condition(known.Count, expression);
            condition.Tally = Tally.Of(expression, ConditionOf);
        }

        return condition;
    }

    /// <summary>
    /// For each event that can be enabled and change nothing, as when it sends a message again, the condition that it changes something.
    /// Null for the others, and for one that may fault, which matters even where it writes nothing new.
    /// </summary>
    public Condition?[] Changing => field ??= [.. Effects.Select(effect =>
    {
        Budget.Poll();
        return effect.Changing() is Expression changing ? ConditionOf(FaultConditions.Total(changing)) : null;
    })];

    /// <summary>The other events, and the traps, that may be enabled together with an event and not commute with it.</summary>
    public EventSet Dependents(int @event) => dependents[@event] ?? FindDependents(@event);

    /// <summary>A necessary enabling set: the condition turns from false to true only by one of these events.</summary>
    public EventSet Enablers(Condition condition) => condition.KnownEnablers ?? FindEnablers(condition);

    /// <summary>The events that may change a variable while it has the value.</summary>
    public EventSet Leavers(Variable variable, long value)
    {
        lock (gate)
        {
            Expression now = Expressions.Is(variable, value);
            if (!leavers.TryGetValue(now, out EventSet? events))
            {
                leavers[now] = events = new EventSet(Writers(variable).Where(@event => Effects[@event].MayLeave(variable, value)));
            }

            return events;
        }
    }

    private EventSet FindDependents(int @event)
    {
        lock (gate)
        {
            Budget.Poll();
            return dependents[@event] ??= new EventSet(dependence.Of(@event));
        }
    }

    private EventSet FindEnablers(Condition condition)
    {
        lock (gate)
        {
            Budget.Poll();
            return condition.KnownEnablers ??= new EventSet(Writers(condition.Reads).Where(@event => Effects[@event].MayMove(condition.Expression, up: true)));
        }
    }

    private Guard GuardOf(Event @event, List<Guard> traps)
    {
        List<Condition> conjuncts = [];
        foreach (Expression conjunct in @event.Guard.SelectMany(Expressions.Conjuncts))
        {
            Expression fault = FaultConditions.Of(conjunct);
            if (fault != Expressions.False && Solver.MayHold(new Bounds(), [fault, .. conjuncts.Select(earlier => earlier.Expression)]))
            {
                traps.Add(new Guard([.. conjuncts, ConditionOf(fault)]));
            }

            conjuncts.Add(ConditionOf(FaultConditions.Total(conjunct)));
        }

        return new Guard([.. conjuncts.Distinct()]);
    }

    private void Index(int @event)
    {
        if (Guards[@event].IsNever)
        {
            return;
        }

        Effect? effect = @event < EventCount ? Effects[@event] : null;
        foreach (Variable variable in Guards[@event].Reads.Union(effect?.Reads ?? []))
        {
            (readers[variable.Index] ??= []).Add(@event);
        }

        foreach (Variable variable in effect?.Writes ?? [])
        {
            (writers[variable.Index] ??= []).Add(@event);
        }
    }
}
