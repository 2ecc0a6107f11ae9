namespace ExplicitCheck.Formats;

internal enum ArcKind
{
    Normal,

    /// <summary>A normal arc each way.</summary>
    Both,
    Read,
    Inhibitor,
    Reset,
}

/// <summary>Gathers the arcs of one transition.</summary>
internal sealed class TransitionArcs(string name, string? caption, SourcePosition position)
{
    private readonly OrderedDictionary<(ArcKind Kind, bool IsOutput, int Place), long> weights = [];

    /// <summary>The kind that an editor means by a word; null if none. Without clocks, TAPAAL's timed and transport arcs are normal.</summary>
    public static ArcKind? KindOf(string word) => word.ToLowerInvariant() switch
    {
        "normal" or "regular" or "ordinary" or "timed" or "transport" => ArcKind.Normal,
        "biflow" => ArcKind.Both,
        "read" or "test" => ArcKind.Read,
        "inhibitor" or "inhibition" or "inhibit" or "tapninhibitor" => ArcKind.Inhibitor,
        "reset" => ArcKind.Reset,
        _ => null,
    };

    /// <summary>Parallel arcs that move tokens add up, and of those that test them the strictest counts.</summary>
    /// <param name="isOutput">Whether it is drawn towards the place. Only a normal arc has a direction that editors agree on.</param>
    public void Add(ArcKind kind, bool isOutput, int place, long weight, SourcePosition arc)
    {
        if (kind == ArcKind.Both)
        {
            Add(ArcKind.Normal, isOutput: false, place, weight, arc);
            (kind, isOutput) = (ArcKind.Normal, true);
        }

        var key = (kind, isOutput && kind == ArcKind.Normal, place);
        weights[key] = !weights.TryGetValue(key, out long earlier) ? weight : kind switch
        {
            ArcKind.Normal => earlier + weight,
            ArcKind.Inhibitor => Math.Min(earlier, weight),
            ArcKind.Read or ArcKind.Reset => Math.Max(earlier, weight),
            _ => throw InternalErrorException.Unhandled(kind),
        };
        InputLimits.Require(weights[key], Net.MaximumTokens, "tokens", arc);
    }

    /// <summary>A capacity forbids the steps that would leave more tokens, so it is an inhibitor of each transition that adds to the place.</summary>
    public NetTransition ToTransition(IReadOnlyDictionary<int, long> capacities)
    {
        var transition = new NetTransition(name, Arcs(ArcKind.Normal), Arcs(ArcKind.Normal, isOutput: true), position)
        {
            Caption = caption,
            Reads = Arcs(ArcKind.Read),
            Resets = Array.ConvertAll(Arcs(ArcKind.Reset), arc => arc.Place),
        };
        foreach (NetArc output in transition.Outputs.Where(arc => capacities.ContainsKey(arc.Place)))
        {
            long room = capacities[output.Place], gain = output.Weight - weights.GetValueOrDefault((ArcKind.Normal, false, output.Place));
            if (output.Weight > room || (gain > 0 && !transition.Resets.Contains(output.Place)))
            {
                Add(ArcKind.Inhibitor, isOutput: false, output.Place, output.Weight > room ? 0 : room - gain + 1, position);
            }
        }

        return transition with { Inhibitors = Arcs(ArcKind.Inhibitor) };
    }

    private NetArc[] Arcs(ArcKind kind, bool isOutput = false) =>
        [.. weights.Where(arc => arc.Key.Kind == kind && arc.Key.IsOutput == isOutput).Select(arc => new NetArc(arc.Key.Place, arc.Value))];
}
