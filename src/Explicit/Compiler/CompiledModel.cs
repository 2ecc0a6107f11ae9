using ExplicitCheck.Models;

namespace ExplicitCheck.Explicit;

/// <summary>A model with its packed layout and its steps as machine code, compiled when first needed. Safe on any thread.</summary>
internal sealed class CompiledModel
{
    private readonly Lazy<SuccessorCode> withEvents;
    private readonly Lazy<SuccessorCode> withoutEvents;

    /// <param name="group">Verified symmetries, of each of whose orbits a search then meets one state.</param>
    public CompiledModel(Model model, IReadOnlyList<Permutation>? group = null)
    {
        Model = model;
        Layout = new StateLayout(model);
        Orbits = group is null ? null : new Orbits(model, Layout, group);
        withEvents = new(() => EventEmitter.Compile(model, Layout, recordsEvents: true));
        withoutEvents = new(() => EventEmitter.Compile(model, Layout, recordsEvents: false));
    }

    public Model Model { get; }

    public StateLayout Layout { get; }

    public Orbits? Orbits { get; }

    /// <summary>Recording events costs little beside compiling twice, so that code serves for both once it exists.</summary>
    public SuccessorCode Code(bool recordsEvents) => recordsEvents || withEvents.IsValueCreated ? withEvents.Value : withoutEvents.Value;

    /// <summary>The state as a search stores it.</summary>
    public ulong[] Stored(ReadOnlySpan<long> values)
    {
        ulong[] state = Layout.Pack(values);
        Orbits?.Reduce(state);
        return state;
    }

    /// <summary>A real run that starts in the first of the stored states and follows them.</summary>
    public Run RunThrough(StateSequence states, int? loopStart, Budget? budget = null) =>
        Orbits?.Lift(states, loopStart, budget) ?? Run.Through(Model, states, budget) with { LoopStart = loopStart };

    /// <summary>A real run that follows the stored states and ends in the last.</summary>
    public Run RunEndingIn(StateSequence states, Budget? budget)
    {
        Run run = RunThrough(states, loopStart: null, budget);
        return Orbits?.Align(run, run.States[^1], states[^1], budget) ?? run;
    }

    public CompiledConditions Compile(IReadOnlyList<Expression> conditions) => new(Layout, conditions);
}
