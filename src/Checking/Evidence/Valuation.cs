using System.Collections;

namespace ExplicitCheck.Checking;

/// <summary>The messages in a channel, oldest first.</summary>
internal sealed record ChannelContents(Channel Channel, ValueList<string> Messages)
{
    public static ChannelContents Of(Channel channel, long[] state) =>
        new(channel, [.. channel.Slots.Cells.Take((int)state[channel.Length.Index]).Select(slot => slot.Domain.Format(state[slot.Index]))]);

    public static IEnumerable<Variable> VariablesOf(Channel channel) => channel.Slots.Cells.Prepend(channel.Length);
}

/// <summary>Variables with their values, which also knows the channels that some of them make up. It compares by its values.</summary>
internal sealed class Valuation(Model model, IReadOnlyList<VariableValue> values, IReadOnlyList<ChannelContents> channels) : IReadOnlyList<VariableValue>
{
    public int Count => values.Count;

    private IReadOnlyList<ChannelContents> Channels => channels;

    private Model Model => model;

    public VariableValue this[int index] => values[index];

    public static IReadOnlyList<ChannelContents> ChannelsOf(IReadOnlyList<VariableValue> values) => (values as Valuation)?.Channels ?? [];

    /// <summary>For people: variables go by their captions, and each channel is one value, such as <c>[1, 2]</c>, not its length and slots.</summary>
    public static IReadOnlyList<VariableValue> Readable(IReadOnlyList<VariableValue> values)
    {
        if (values is Valuation { Model: { Captions.Count: > 0 } captioned })
        {
            return [.. values.Select(value => value with { Variable = captioned.CaptionOf(value.Variable) })];
        }

        Dictionary<string, VariableValue> wholes = [];
        foreach (ChannelContents contents in ChannelsOf(values))
        {
            var whole = new VariableValue(contents.Channel.Name, $"[{string.Join(", ", contents.Messages)}]");
            foreach (Variable part in ChannelContents.VariablesOf(contents.Channel))
            {
                wholes[part.Name] = whole;
            }
        }

        return wholes.Count == 0 ? values : [.. values.Select(value => wholes.GetValueOrDefault(value.Variable, value)).Distinct()];
    }

    public Valuation With(IEnumerable<VariableValue> more) => new(model, [.. values, .. more], channels);

    public IEnumerator<VariableValue> GetEnumerator() => values.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override bool Equals(object? obj) => obj is Valuation other && this.SequenceEqual(other);

    public override int GetHashCode() => values.Aggregate(0, HashCode.Combine);
}
