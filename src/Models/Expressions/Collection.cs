namespace ExplicitCheck.Models;

/// <summary>A set, or an unordered channel, that the state holds as one variable for each value of the element type.</summary>
/// <param name="name">As users write it, such as <c>Manager.heard</c> or <c>inbox[2]</c>.</param>
internal sealed class Collection(string name, Domain element)
{
    public string Name { get; } = name;

    public Domain Element { get; } = element;

    /// <summary>In the order of the element's values: whether the set has that value, or how often the channel does.</summary>
    public ValueList<Variable> Cells { get; set; } = [];

    /// <summary>The most messages that an unordered channel holds; null for a set. Only sends and receives write a channel's cells.</summary>
    public long? Capacity { get; init; }

    /// <summary>The values that it holds, each as often as it is there.</summary>
    public IEnumerable<long> Contents(long[] state) => Cells.SelectMany((cell, i) => Enumerable.Repeat(Element.Low + i, (int)state[cell.Index]));

    /// <summary>The value that one of its cells stands for, as text.</summary>
    public string MemberOf(Variable cell) => Element.Format(Element.Low + cell.Index - Cells[0].Index);
}
