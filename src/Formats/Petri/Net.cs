namespace ExplicitCheck.Formats;

/// <summary>A place/transition net with its initial marking.</summary>
internal sealed record Net(IReadOnlyList<NetPlace> Places, IReadOnlyList<NetTransition> Transitions, SourcePosition Position = default)
{
    /// <summary>The largest count and weight. The sum over all places of a net still fits in 64 bits.</summary>
    public const long MaximumTokens = (1L << 40) - 1;

    /// <summary>Reads a count of tokens or a weight, as a file writes it.</summary>
    /// <param name="what">What the number is, for a message.</param>
    public static long ReadCount(string text, string what, SourcePosition position)
    {
        string digits = text.StartsWith('+') ? text[1..] : text;
        if (digits.Length == 0 || !digits.All(char.IsAsciiDigit))
        {
            throw new InputException(position.Error($"{what} must be a whole number, 0 or more, not '{text}'"));
        }

        return long.TryParse(digits, out long count) && count <= MaximumTokens
            ? count
            : throw new InputException(InputLimits.Exceeded(MaximumTokens, "tokens", position));
    }
}

internal sealed record NetPlace(string Name, long Tokens, SourcePosition Position = default);

/// <summary>So many tokens in the place of that index.</summary>
internal readonly record struct NetArc(int Place, long Weight);

/// <param name="Inputs">What it needs and takes. A place occurs at most once.</param>
/// <param name="Outputs">What it gives. A place occurs at most once.</param>
internal sealed record NetTransition(string Name, IReadOnlyList<NetArc> Inputs, IReadOnlyList<NetArc> Outputs, SourcePosition Position = default)
{
    /// <summary>What firing adds to each place that it changes; negative where it takes more than it gives.</summary>
    public IReadOnlyList<NetArc> Effect { get; } =
    [
        .. Inputs.Select(arc => arc with { Weight = -arc.Weight }).Concat(Outputs)
            .GroupBy(arc => arc.Place, (place, arcs) => new NetArc(place, arcs.Sum(arc => arc.Weight)))
            .Where(arc => arc.Weight != 0),
    ];
}
