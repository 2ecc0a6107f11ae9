using System.Runtime.CompilerServices;

namespace ExplicitCheck.Por;

/// <summary>
/// Evaluates one condition on packed states, on any thread. One over a single small variable is a table. Any other is interpreted
/// until it has been used often enough to repay compiling it.
/// </summary>
internal sealed class ConditionTest
{
    private const int TableBits = 6;
    private const int UsesBeforeCompiling = 2000;

    private readonly ModelAnalysis analysis;
    private readonly CompiledModel model;
    private readonly StateLayout layout;
    private readonly Condition condition;
    private readonly EventSet?[]? leavers;
    private readonly int word;
    private readonly int shift;
    private readonly ulong ones;
    private readonly ulong table;
    private CompiledConditions? compiled;
    private int uses;

    public ConditionTest(ModelAnalysis analysis, CompiledModel model, Condition condition, long[] scratch)
    {
        (this.analysis, this.model, layout, this.condition) = (analysis, model, model.Layout, condition);
        if (condition.Reads is [{ Domain: { Bits: <= TableBits } domain } variable])
        {
            (word, shift, ones, leavers) = (layout[variable].Word, layout[variable].Shift, layout[variable].Ones, new EventSet?[domain.Size]);
            for (int offset = 0; offset < domain.Size; offset++)
            {
                scratch[variable.Index] = domain.Low + offset;
                table |= Interpreter.Holds(condition.Expression, scratch) ? 1UL << offset : 0;
            }
        }
    }

    public bool IsTable => leavers is not null;

    /// <param name="scratch">The calling thread's room for a value of each variable.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(ulong[] state, long[] scratch) => leavers is null ? Evaluate(state, scratch) : ((table >> Offset(state)) & 1) != 0;

    /// <summary>For a condition over one small variable, the events that can move it off its value now. That is a necessary enabling set too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EventSet? Leavers(ulong[] state) =>
        leavers is null ? null : leavers[Offset(state)] ??= analysis.Leavers(condition.Reads[0], condition.Reads[0].Domain.Low + Offset(state));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Offset(ulong[] state) => (int)((state[word] >> shift) & ones);

    private bool Evaluate(ulong[] state, long[] scratch)
    {
        if (compiled is not null)
        {
            ulong bit = 0;
            compiled.Evaluate(state, new Span<ulong>(ref bit));
            return bit != 0;
        }

        if (Interlocked.Increment(ref uses) == UsesBeforeCompiling)
        {
            compiled = model.Compile([condition.Expression]);
        }

        foreach (Variable variable in condition.Reads)
        {
            scratch[variable.Index] = layout.Get(state, variable);
        }

        return Interpreter.Holds(condition.Expression, scratch);
    }
}
