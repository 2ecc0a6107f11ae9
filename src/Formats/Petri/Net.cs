namespace ExplicitCheck.Formats;

/// <summary>A place/transition net with its initial marking.</summary>
internal sealed record Net(IReadOnlyList<NetPlace> Places, IReadOnlyList<NetTransition> Transitions, SourcePosition Position = default)
{
    /// <summary>The largest count and weight. The sum over all places of a net still fits in 64 bits.</summary>
    public const long MaximumTokens = Bounding.MaximumTokens;

    /// <summary>The markings in which the net is meant to stop. A place that one leaves out is empty in it.</summary>
    public IReadOnlyList<IReadOnlyList<NetArc>> FinalMarkings { get; init; } = [];

    /// <summary>The name of a file's one component. TAPAAL's queries put it before the name of each node.</summary>
    public string? Component { get; init; }

    public IReadOnlyList<Diagnostic> Warnings { get; init; } = [];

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

/// <param name="Name">What identifies it: in PNML, its id.</param>
internal sealed record NetPlace(string Name, long Tokens, SourcePosition Position = default)
{
    /// <summary>What its author calls it, which need not be unique.</summary>
    public string? Caption { get; init; }
}

/// <summary>So many tokens in the place of that index.</summary>
internal readonly record struct NetArc(int Place, long Weight);

/// <param name="Inputs">What it needs and takes. A place occurs at most once.</param>
/// <param name="Outputs">What it gives. A place occurs at most once.</param>
internal sealed record NetTransition(string Name, IReadOnlyList<NetArc> Inputs, IReadOnlyList<NetArc> Outputs, SourcePosition Position = default)
{
    /// <inheritdoc cref="NetPlace.Caption"/>
    public string? Caption { get; init; }

    /// <summary>What it needs and does not take.</summary>
    public IReadOnlyList<NetArc> Reads { get; init; } = [];

    /// <summary>It needs fewer tokens than these. A place occurs at most once.</summary>
    public IReadOnlyList<NetArc> Inhibitors { get; init; } = [];

    /// <summary>The places that it empties before it gives.</summary>
    public IReadOnlyList<int> Resets { get; init; } = [];

    /// <summary>What firing adds to each place; negative where it takes more than it gives. To a place that it resets it adds at most this.</summary>
    public IReadOnlyList<NetArc> Effect { get; } =
    [
        .. Inputs.Select(arc => arc with { Weight = -arc.Weight }).Concat(Outputs)
            .GroupBy(arc => arc.Place, (place, arcs) => new NetArc(place, arcs.Sum(arc => arc.Weight)))
            .Where(arc => arc.Weight != 0),
    ];

    /// <summary>What it gives to a place, and so what it leaves in one that it resets.</summary>
    public long OutputTo(int place) => Outputs.FirstOrDefault(arc => arc.Place == place).Weight;
}
