using System.Numerics;

namespace ExplicitCheck;

/// <summary>
/// For a spec that is a game: the strategy that wins it if the spec holds, and else the opponent's, which refutes it. It has been
/// played against every reply.
/// </summary>
public sealed record GameStrategy
{
    internal GameStrategy(Trace line) => Line = line;

    /// <summary>The most steps that the strategy needs to reach its goal; null if all it does is keep the other side from one.</summary>
    public int? Length { get; internal init; }

    /// <summary>The states that a play by the strategy can reach.</summary>
    public BigInteger Positions { get; internal init; }

    /// <summary>One play by the strategy. Against a winning one it is the longest defence.</summary>
    public Trace Line { get; }

    /// <summary>The strategy's first hundred decisions, nearest to the start first.</summary>
    public IReadOnlyList<GameMove> Moves { get; internal init; } = [];
}

/// <summary>What a strategy does in one state.</summary>
/// <param name="State">The value of every variable.</param>
/// <param name="Action">The action's label.</param>
public sealed record GameMove(IReadOnlyList<VariableValue> State, string Action);
