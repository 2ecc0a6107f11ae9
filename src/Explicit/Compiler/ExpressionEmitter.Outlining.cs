using System.Reflection.Emit;

namespace ExplicitCheck.Explicit;

/// <summary>Moves what is too large for one method into methods of its own.</summary>
internal sealed partial class ExpressionEmitter
{
    /// <summary>Calls a new method, which sees the same state, writes and choices, and leaves its 64-bit result on the stack.</summary>
    /// <param name="write">Pushes that result.</param>
    public void Outline(Action<ILGenerator, ExpressionEmitter> write)
    {
        DynamicMethod method = CodeUnit.NewMethod("Part", typeof(long), [Own.Type, .. Choices.Select(choice => choice.LocalType)]);
        ILGenerator inner = method.GetILGenerator();
        var callee = new ExpressionEmitter(unit, inner)
        {
            Own = new Words(inner, unit.Layout.Words),
            Written = Written,
            Choices = [.. Choices.Select(choice => inner.DeclareLocal(choice.LocalType))],
        };
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldarg_1);
        Own.Push();
        inner.Emit(OpCodes.Ldarg_2);
        callee.Own.Pop();
        for (int i = 0; i < Choices.Length; i++)
        {
            il.Emit(OpCodes.Ldloc, Choices[i]);
            inner.Emit(OpCodes.Ldarg, (short)(3 + i));
            inner.Emit(OpCodes.Stloc, callee.Choices[i]);
        }

        write(inner, callee);
        inner.Emit(OpCodes.Ret);
        il.Emit(OpCodes.Call, method);
    }

    private void Operand(Expression expression)
    {
        if (CodeSize.Of(expression) > CodeSize.PerMethod)
        {
            Outline((_, callee) => callee.Value(expression));
        }
        else
        {
            Value(expression);
        }
    }

    private void JumpOnFirst(IReadOnlyList<Expression> operands, bool when, Label target)
    {
        if (CodeSize.Of(operands) <= CodeSize.PerMethod)
        {
            JumpOnEach(operands, when, target);
            return;
        }

        foreach (List<Expression> run in CodeSize.Runs(operands, CodeSize.Of))
        {
            Outline((inner, callee) =>
            {
                Label found = inner.DefineLabel();
                callee.JumpOnEach(run, when, found);
                inner.Push(0L);
                inner.Emit(OpCodes.Ret);
                inner.MarkLabel(found);
                inner.Push(1L);
            });
            il.Emit(OpCodes.Brtrue, target);
        }
    }

    private void JumpOnEach(IReadOnlyList<Expression> operands, bool when, Label target)
    {
        foreach (Expression operand in operands)
        {
            Jump(operand, when, target);
        }
    }

    private void Add(Sum sum)
    {
        // Where the sum may overflow, the order of the additions decides whether it does.
        bool mayFault = Domains.MayFault(sum);
        if (mayFault || CodeSize.Of(sum.Operands) <= CodeSize.PerMethod)
        {
            Add(sum.Operands, mayFault ? OpCodes.Add_Ovf : OpCodes.Add);
            return;
        }

        il.Push(0L);
        foreach (List<Expression> run in CodeSize.Runs(sum.Operands, CodeSize.Of))
        {
            Outline((_, callee) => callee.Add(run, OpCodes.Add));
            il.Emit(OpCodes.Add);
        }
    }

    private void Add(IReadOnlyList<Expression> terms, OpCode addition)
    {
        il.Push(0L);
        foreach (Expression term in terms)
        {
            Operand(term);
            il.Emit(addition);
        }
    }
}
