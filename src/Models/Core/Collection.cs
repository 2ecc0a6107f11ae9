namespace ExplicitCheck.Models;

/// <summary>A set, or an unordered channel, that the state holds as one variable for each value of the element type.</summary>
/// <param name="Name">As users write it, such as <c>Manager.heard</c> or <c>inbox[2]</c>.</param>
/// <param name="Cells">In the order of the element's values: whether the set has that value, or how often the channel does.</param>
internal sealed record Collection(string Name, Domain Element, ValueList<Variable> Cells)
{
    /// <summary>The most messages that an unordered channel holds; null for a set. Only sends and receives write a channel's cells.</summary>
    public long? Capacity { get; init; }

    /// <summary>The values that it holds, each as often as it is there.</summary>
    public IEnumerable<long> Contents(long[] state) => Cells.SelectMany((cell, i) => Enumerable.Repeat(Element.Low + i, (int)state[cell.Index]));
}
