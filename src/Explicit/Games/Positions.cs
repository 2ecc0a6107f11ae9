namespace ExplicitCheck.Explicit;

/// <summary>Tells the position of packed states. Safe on any thread.</summary>
internal sealed class Positions(Game game, CompiledModel compiled)
{
    private readonly CompiledConditions conditions = compiled.Compile(game.Conditions);
    private readonly Position[] table = [.. game.Table];

    public Position Of(ReadOnlySpan<ulong> state, bool isDeadlock)
    {
        ulong bits = 0;
        conditions.Evaluate(state, new Span<ulong>(ref bits));
        return table[bits | (isDeadlock ? 1UL : 0)];
    }
}
