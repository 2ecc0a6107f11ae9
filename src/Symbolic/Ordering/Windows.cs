namespace ExplicitCheck.Symbolic;

/// <summary>Reachable steps lead to these states, which the <see cref="Windows"/> cannot hold.</summary>
internal sealed class OutgrownException(IReadOnlyList<long[]> states) : Exception
{
    public IReadOnlyList<long[]> States { get; } = states;
}

/// <summary>
/// The values of each variable that get a code. Arithmetic on all values of a wide type can cost far more than the model itself,
/// so such a variable starts with the few around its initial one, and the search starts again if a step leaves them.
/// </summary>
internal sealed class Windows
{
    private const int WideBits = 13;
    private const int FirstBits = 8;

    /// <summary>After so many restarts all windows grow together, which bounds the number of restarts.</summary>
    private const int SelectiveRounds = 2;

    private readonly Model model;
    private readonly Domain[] domains;
    private readonly int round;

    private Windows(Model model, Func<Variable, Domain> domainOf, int round = 0) =>
        (this.model, domains, this.round) = (model, [.. model.Variables.Select(domainOf)], round);

    public Domain this[Variable variable] => domains[variable.Index];

    /// <summary>Windows that no step leaves: a variable that keeps its initial value needs no bits, and any other gets all of its own.</summary>
    public static Windows Whole(Model model)
    {
        HashSet<Variable> written = [.. model.Events.SelectMany(@event => @event.Clauses).SelectMany(clause => clause.Body.Writes())];
        return new(model, variable =>
            variable.Initial is long only && !written.Contains(variable) ? variable.Domain with { Low = only, High = only } : variable.Domain);
    }

    public static Windows Narrow(Model model)
    {
        Windows whole = Whole(model);
        return new(model, variable =>
            variable.Initial is long start && whole[variable].Bits >= WideBits ? Around(variable.Domain, start, start, FirstBits) : whole[variable]);
    }

    public Windows Widened(IReadOnlyList<long[]> states) =>
        new(model, variable => Widened(variable, [.. states.Select(state => state[variable.Index])]), round + 1);

    /// <summary>At least so many bits' worth of values, with those from low to high near their middle.</summary>
    private static Domain Around(Domain whole, long low, long high, int bits)
    {
        bits = Math.Max(bits, Domain.Range(low, high).Bits + 1);
        if (bits >= whole.Bits)
        {
            return whole;
        }

        long size = 1L << bits;
        long first = (long)Int128.Clamp((Int128)low - ((size - (high - low)) / 2), whole.Low, whole.High - size + 1);
        return whole with { Low = first, High = first + size - 1 };
    }

    private Domain Widened(Variable variable, long[] values)
    {
        Domain window = this[variable];
        return (round < SelectiveRounds || window.Bits == 0) && values.All(window.Contains)
            ? window
            : Around(variable.Domain, Math.Min(window.Low, values.Min()), Math.Max(window.High, values.Max()), 2 * window.Bits);
    }
}
