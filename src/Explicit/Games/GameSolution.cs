namespace ExplicitCheck.Explicit;

/// <summary>A game solved on all reachable states, of which the store holds the initial ones first. For one thread.</summary>
internal abstract class GameSolution(Game game, CompiledModel compiled, StateStore store, long initialCount)
{
    private readonly CompiledConditions conditions = compiled.Compile(game.Conditions);
    private readonly Position[] table = [.. game.Table];

    public Game Game => game;

    public CompiledModel Compiled => compiled;

    public IEnumerable<ulong[]> InitialStates => Enumerable.Range(0, (int)initialCount).Select(state => compiled.Layout.Pack(store.Values(state)));

    /// <summary>This alone is safe on any thread.</summary>
    public Position PositionOf(ReadOnlySpan<ulong> state, bool isDeadlock)
    {
        ulong bits = 0;
        conditions.Evaluate(state, new Span<ulong>(ref bits));
        return table[bits | (isDeadlock ? 1UL : 0)];
    }

    /// <summary>The steps in which the attacker wins from a stored state against the best defence; null if it does not win.</summary>
    public abstract int? Distance(ReadOnlySpan<ulong> state);
}
