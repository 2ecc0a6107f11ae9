namespace ExplicitCheck.Formats;

/// <summary>
/// Proves bounds on places from weighted sums of tokens that no transition increases, and from inhibitor and reset arcs. The sums need
/// not know those arcs: an inhibitor only forbids steps, and with positive weights a reset only lowers a sum.
/// </summary>
internal static class PlaceBounds
{
    /// <summary>For each place the most tokens that it can hold, or null where no bound was found.</summary>
    public static long?[] Of(Net net)
    {
        long?[] bounds = new long?[net.Places.Count];
        ILookup<int, (int Transition, long Change)> changes = net.Transitions
            .SelectMany((transition, i) => transition.Effect.Select(arc => (arc.Place, Entry: (i, arc.Weight))))
            .ToLookup(change => change.Place, change => change.Entry);
        var equation = new StateEquation(net, changes);
        for (int place = 0; place < bounds.Length; place++)
        {
            bool isTight = bounds[place] <= Math.Max(1, net.Places[place].Tokens);
            if (!isTight && equation.WeightsThatBound(place) is { } weights)
            {
                Int128 total = Total(net, changes, weights);
                foreach (NetArc term in weights.Where(term => total / term.Weight <= (bounds[term.Place] ?? Net.MaximumTokens)))
                {
                    bounds[term.Place] = (long)(total / term.Weight);
                }
            }
        }

        foreach (int place in net.Transitions.SelectMany(transition => transition.Inhibitors.Select(arc => arc.Place).Concat(transition.Resets)).Distinct())
        {
            long most = changes[place].Where(change => change.Change > 0)
                .Select(change => MostAfter(net.Transitions[change.Transition], place, change.Change)).Append(net.Places[place].Tokens).Max();
            bounds[place] = most <= (bounds[place] ?? Net.MaximumTokens) ? most : bounds[place];
        }

        return bounds;
    }

    /// <summary>The most tokens that a transition which adds to a place can leave there, by its own arcs alone.</summary>
    private static long MostAfter(NetTransition transition, int place, long change) =>
        transition.Inhibitors.Where(arc => arc.Place == place).Select(arc => arc.Weight == 0 ? 0 : arc.Weight - 1 + change)
            .Append(transition.Resets.Contains(place) ? transition.OutputTo(place) : long.MaxValue).Min();

    /// <summary>The weighted sum at the start. Engines trust the bounds, so the weights are checked against the net itself.</summary>
    private static Int128 Total(Net net, ILookup<int, (int Transition, long Change)> changes, IReadOnlyList<NetArc> weights)
    {
        Dictionary<int, Int128> growth = [];
        Int128 total = 0;
        foreach (NetArc term in weights)
        {
            total += (Int128)term.Weight * net.Places[term.Place].Tokens;
            foreach (var (transition, change) in changes[term.Place])
            {
                growth[transition] = growth.GetValueOrDefault(transition) + ((Int128)term.Weight * change);
            }
        }

        return weights.All(term => term.Weight > 0) && growth.Values.All(change => change <= 0)
            ? total
            : throw new InternalErrorException("The weights that should bound a place are no invariant of the net.");
    }
}
