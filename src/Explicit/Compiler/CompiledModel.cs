using ExplicitCheck.Models;

namespace ExplicitCheck.Explicit;

/// <summary>A model with its packed layout and its steps as machine code, compiled when first needed. Safe on any thread.</summary>
internal sealed class CompiledModel
{
    private readonly Lazy<SuccessorCode> withEvents;
    private readonly Lazy<SuccessorCode> withoutEvents;

    public CompiledModel(Model model)
    {
        Model = model;
        Layout = new StateLayout(model);
        withEvents = new(() => EventEmitter.Compile(model, Layout, recordsEvents: true));
        withoutEvents = new(() => EventEmitter.Compile(model, Layout, recordsEvents: false));
    }

    public Model Model { get; }

    public StateLayout Layout { get; }

    /// <summary>Recording events costs little beside compiling twice, so that code serves for both once it exists.</summary>
    public SuccessorCode Code(bool recordsEvents) => recordsEvents || withEvents.IsValueCreated ? withEvents.Value : withoutEvents.Value;

    public CompiledConditions Compile(IReadOnlyList<Expression> conditions) => new(Layout, conditions);
}
