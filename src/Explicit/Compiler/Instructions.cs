using System.Reflection.Emit;

namespace ExplicitCheck.Explicit;

/// <summary>Short sequences of IL on 64-bit numbers.</summary>
internal static class Instructions
{
    public static void Push(this ILGenerator il, long value) => il.Emit(OpCodes.Ldc_I8, value);

    public static void Push(this ILGenerator il, ulong value) => il.Emit(OpCodes.Ldc_I8, (long)value);

    public static void Apply(this ILGenerator il, OpCode operation, ulong operand)
    {
        il.Push(operand);
        il.Emit(operation);
    }

    /// <summary>Shifts left, or right for a negative distance.</summary>
    public static void Shift(this ILGenerator il, int distance)
    {
        if (distance != 0)
        {
            il.Emit(OpCodes.Ldc_I4, Math.Abs(distance));
            il.Emit(distance > 0 ? OpCodes.Shl : OpCodes.Shr_Un);
        }
    }

    /// <summary>Adds, wrapping round.</summary>
    public static void Offset(this ILGenerator il, long amount)
    {
        if (amount != 0)
        {
            il.Apply(OpCodes.Add, (ulong)amount);
        }
    }

    /// <summary>Throws unless the number on the stack is below the size, read without sign. It stays there, and no block is split.</summary>
    public static void RequireBelow(this ILGenerator il, long size)
    {
        il.Emit(OpCodes.Dup);
        il.Apply(OpCodes.Add_Ovf_Un, (ulong)-size);
        il.Emit(OpCodes.Pop);
    }

    /// <summary>Turns a 32-bit 0 into 1, and anything else into 0.</summary>
    public static void Negate(this ILGenerator il)
    {
        il.Emit(OpCodes.Ldc_I4_0);
        il.Emit(OpCodes.Ceq);
    }
}
