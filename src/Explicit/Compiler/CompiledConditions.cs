using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ExplicitCheck.Explicit;

/// <summary>Conditions on a packed state, as machine code. Safe on any thread.</summary>
internal sealed class CompiledConditions
{
    private readonly StateLayout layout;
    private readonly IReadOnlyList<Expression> conditions;
    private readonly ConditionCode[] words;

    public CompiledConditions(CodeUnit unit, IReadOnlyList<Expression> conditions)
    {
        (layout, this.conditions, Size) = (unit.Layout, conditions, CodeSize.Of(conditions));
        List<DynamicMethod> methods = [.. conditions.Chunk(64).Select(word => WordMethod(unit, word))];
        words = [.. methods.Select(unit.Link<ConditionCode>)];
    }

    private delegate ulong ConditionCode(ref ulong state);

    public int Words => words.Length;

    public int Size { get; }

    /// <summary>Sets bit i to whether condition i holds, or throws the <see cref="FaultException"/> of the first that faults.</summary>
    public void Evaluate(ReadOnlySpan<ulong> state, Span<ulong> bits)
    {
        ref ulong start = ref MemoryMarshal.GetReference(state[..layout.Words]);
        try
        {
            for (int i = 0; i < words.Length; i++)
            {
                bits[i] = words[i](ref start);
            }
        }
        catch (ArithmeticException)
        {
            NameFault(state);
        }
    }

    /// <summary>Whether the interpreter gives the same values, or meets a fault too.</summary>
    public bool Agrees(ulong[] state, long[] values)
    {
        ulong[] bits = new ulong[words.Length];
        if (FaultException.In(() => Evaluate(state, bits)) is not null)
        {
            // It was the interpreter that named it.
            return true;
        }

        try
        {
            return Enumerable.Range(0, conditions.Count).All(bit => Interpreter.Holds(conditions[bit], values) == (((bits[bit >> 6] >> bit) & 1) != 0));
        }
        catch (FaultException)
        {
            return false;
        }
    }

    private static DynamicMethod WordMethod(CodeUnit unit, Expression[] conditions)
    {
        List<List<Expression>> runs = CodeSize.Runs(conditions, CodeSize.Of);
        if (runs.Count == 1)
        {
            return RunMethod(unit, runs[0]);
        }

        DynamicMethod method = CodeUnit.NewMethod("Conditions", typeof(ulong));
        ILGenerator il = method.GetILGenerator();
        il.Push(0L);
        int bit = 0;
        foreach (List<Expression> run in runs)
        {
            il.Emit(OpCodes.Ldarg_0);
            il.Emit(OpCodes.Ldarg_1);
            il.Emit(OpCodes.Call, RunMethod(unit, run));
            il.Shift(bit);
            il.Emit(OpCodes.Or);
            bit += run.Count;
        }

        il.Emit(OpCodes.Ret);
        return method;
    }

    private static DynamicMethod RunMethod(CodeUnit unit, List<Expression> conditions)
    {
        DynamicMethod method = CodeUnit.NewMethod("Conditions", typeof(ulong));
        ILGenerator il = method.GetILGenerator();
        var expressions = new ExpressionEmitter(unit, il);
        il.Push(0L);
        for (int bit = 0; bit < conditions.Count; bit++)
        {
            expressions.Truth(conditions[bit]);
            il.Emit(OpCodes.Conv_U8);
            il.Shift(bit);
            il.Emit(OpCodes.Or);
        }

        il.Emit(OpCodes.Ret);
        return method;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void NameFault(ReadOnlySpan<ulong> state)
    {
        long[] values = layout.Unpack(state);
        foreach (Expression condition in conditions)
        {
            Interpreter.Evaluate(condition, values);
        }

        throw new InternalErrorException("A compiled condition met a fault that the interpreter does not.");
    }
}
