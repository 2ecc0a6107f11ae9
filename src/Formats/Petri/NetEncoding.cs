using System.Numerics;

namespace ExplicitCheck.Formats;

/// <summary>A net in the terms of the one model: a variable for each place, and an event for each transition.</summary>
internal sealed class NetEncoding
{
    private readonly Net net;

    public NetEncoding(Net net)
    {
        this.net = net;
        InputLimits.Require(net.Places.Count, InputLimits.Variables, "places", net.Position);
        InputLimits.Require(net.Transitions.Count, InputLimits.Events, "transitions", net.Position);
        long?[] bounds = PlaceBounds.Of(net);
        long[] guesses = Guesses(net);
        Places =
        [
            .. net.Places.Select((place, i) => new Variable(i, place.Name, Domain.Range(0, bounds[i] ?? guesses[i]))
            {
                Initial = place.Tokens,
                Position = place.Position,
                Bound = bounds[i] is null ? BoundKind.Guessed : BoundKind.Proven,
            }),
        ];
        InputLimits.Require(Places.Sum(place => (long)place.Domain.Bits), InputLimits.StateBits, "bits in a state", net.Position);
    }

    public static Spec DeadlockFreedom { get; } = new("deadlock_free", "G !deadlock", Formulas.ForAll(Formulas.Always(Formulas.Not(new Deadlock()))));

    public ValueList<Variable> Places { get; }

    /// <summary>What a formula calls the condition that a transition of this name is enabled.</summary>
    public static string EnabledName(string transition) => $"enabled({transition})";

    public Expression Enabled(NetTransition transition) => Expressions.All(Guard(transition));

    /// <summary>The condition that the net has just these tokens.</summary>
    public Expression Is(IReadOnlyList<NetArc> marking)
    {
        Dictionary<int, long> tokens = marking.ToDictionary(arc => arc.Place, arc => arc.Weight);
        return Expressions.All(Places.Select(place => Expressions.Is(place, tokens.GetValueOrDefault(place.Index))));
    }

    /// <param name="extra">What else a transition does, by its index.</param>
    public ValueList<Event> Events(Func<int, IEnumerable<Statement>>? extra = null) =>
    [
        .. net.Transitions.Select((transition, i) => new Event(
            i,
            transition.Name,
            [new Clause(null, [.. Guard(transition)], [.. Moves(transition), .. extra?.Invoke(i) ?? []]) { Position = transition.Position }])),
    ];

    /// <summary>Room for what a place starts with and for what one step gives it, rounded up to whole bits.</summary>
    private static long[] Guesses(Net net)
    {
        long[] most = [.. net.Places.Select(place => Math.Max(1, place.Tokens))];
        foreach (NetArc arc in net.Transitions.SelectMany(transition => transition.Outputs))
        {
            most[arc.Place] = Math.Max(most[arc.Place], arc.Weight);
        }

        return Array.ConvertAll(most, tokens => (long)BitOperations.RoundUpToPowerOf2((ulong)tokens + 1) - 1);
    }

    private IEnumerable<Expression> Guard(NetTransition transition) =>
        transition.Inputs.Concat(transition.Reads).Select(arc => Compare(BinaryOperator.GreaterOrEqual, arc))
            .Concat(transition.Inhibitors.Select(arc => Compare(BinaryOperator.Less, arc)));

    private Expression Compare(BinaryOperator comparison, NetArc arc) => Expressions.Binary(comparison, new Read(Places[arc.Place]), new Constant(arc.Weight));

    private IEnumerable<Statement> Moves(NetTransition transition) =>
    [
        .. from arc in transition.Effect
           where !transition.Resets.Contains(arc.Place)
           let tokens = new Read(Places[arc.Place])
           select new Assign(tokens, Expressions.Sum([tokens, new Constant(arc.Weight)]), transition.Position),
        .. transition.Resets.Select(place => new Assign(new Read(Places[place]), new Constant(transition.OutputTo(place)), transition.Position)),
    ];
}
