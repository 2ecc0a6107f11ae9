using System.Collections.Concurrent;

namespace ExplicitCheck.Explicit;

/// <summary>A model with its packed layout and its steps as machine code, compiled when first needed. Safe on any thread.</summary>
internal sealed class CompiledModel
{
    private readonly Budget? budget;
    private readonly Lock compiling = new();
    private readonly ConcurrentDictionary<Expression, CompiledValue> values = [];
    private SuccessorCode? withEvents;
    private SuccessorCode? withoutEvents;

    /// <param name="budget">Polled while code is written and while the runtime compiles it, which may be at any call. It must outlast the model.</param>
    public CompiledModel(Model model, Budget? budget = null)
    {
        (Model, this.budget) = (model, budget);
        Layout = new StateLayout(model, budget);
        Orbits = model.OrbitGroup is { } group ? new Orbits(model, Layout, group) : null;
        SpotCheck = new SpotCheck(model, Layout);
    }

    public Model Model { get; }

    public StateLayout Layout { get; }

    public Orbits? Orbits { get; }

    public SpotCheck SpotCheck { get; }

    /// <summary>What each expanded state is tested for faults of, beside its steps.</summary>
    public CompiledValue[] Watched => field ??= Array.ConvertAll(Model.WatchedForFaults(), ValueOf);

    public CompiledValue ValueOf(Expression watched) => values.GetOrAdd(watched, key => new CompiledValue(Model, new CodeUnit(Layout, budget), key));

    /// <summary>Recording events costs little beside compiling twice, so that code serves for both once it exists.</summary>
    /// <param name="caller">The budget of the search that waits for the code.</param>
    public SuccessorCode Code(bool recordsEvents, Budget? caller = null)
    {
        if ((withEvents ?? (recordsEvents ? null : withoutEvents)) is SuccessorCode ready)
        {
            return ready;
        }

        // The search that holds the lock may be waiting for its next slice.
        while (!compiling.TryEnter())
        {
            (caller ?? new Budget()).GiveWay();
        }

        try
        {
            return recordsEvents || withEvents is not null
                ? withEvents ??= EventEmitter.Compile(Model, new CodeUnit(Layout, budget, caller), recordsEvents: true)
                : withoutEvents ??= EventEmitter.Compile(Model, new CodeUnit(Layout, budget, caller), recordsEvents: false);
        }
        finally
        {
            compiling.Exit();
        }
    }

    /// <summary>The state as a search stores it.</summary>
    public ulong[] Stored(ReadOnlySpan<long> values)
    {
        ulong[] state = Layout.Pack(values);
        Orbits?.Reduce(state);
        return state;
    }

    /// <summary>A real run that starts in the first of the stored states and follows them.</summary>
    /// <param name="eventAt">The event of a step, where the search knows it.</param>
    public Run RunThrough(StateSequence states, int? loopStart, Budget? budget, Func<int, Event?>? eventAt = null) =>
        Orbits?.Lift(states, loopStart, budget) ?? Run.Through(Model, states, budget, eventAt) with { LoopStart = loopStart };

    /// <summary>A real run that follows the stored states and ends in the last.</summary>
    public Run RunEndingIn(StateSequence states, Budget? budget)
    {
        Run run = RunThrough(states, loopStart: null, budget);
        return Orbits?.Align(run, run.States[^1], states[^1], budget) ?? run;
    }

    public CompiledConditions Compile(IReadOnlyList<Expression> conditions) =>
        SpotCheck.Watch(new CompiledConditions(new CodeUnit(Layout, budget), conditions));
}
