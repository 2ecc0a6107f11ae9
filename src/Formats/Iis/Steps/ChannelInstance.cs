namespace ExplicitCheck.Formats.Iis;

/// <summary>One channel of a declaration. It has a queue, or if it is unordered a count for each message.</summary>
internal sealed class ChannelInstance(string name, Domain type, long capacity)
{
    public string Name { get; } = name;

    public Domain Type { get; } = type;

    public long Capacity { get; } = capacity;

    public bool IsLossy { get; init; }

    public Channel? Queue { get; init; }

    public StoredSet? Counts { get; init; }

    public IEnumerable<Variable> Variables => Queue is null ? Counts!.Array.Cells : [Queue.Length, .. Queue.Slots.Cells];

    public Expression Length => Queue is null ? Expressions.Sum(Variables.Select(count => new Read(count))) : new Read(Queue.Length);

    public Expression HasRoom => Queue?.HasRoom ?? Scalars.Compare(BinaryOperator.Less, Length, Capacity);
}
